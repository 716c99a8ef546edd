/** From executions of each address to executions of each source line. */
import type { ExecutionCounts } from "../../emulator/index.js";
import type { Image, Program } from "../../isa/index.js";

export interface SourceCounts {
  readonly file: string;
  /** Each line that has instructions, in order. A line that was expanded many times has the sum of its copies. */
  readonly lines: readonly { readonly line: number; readonly executions: number }[];
}

/** The image's sources come first, in their order. */
export function countByLine(
  { sources }: Image,
  banks: readonly { readonly program: Program; readonly counts?: ExecutionCounts }[],
): SourceCounts[] {
  const files = new Map(sources.map(({ name }) => [name, new Map<number, number>()]));
  for (const { program, counts } of banks) {
    const executions = counts?.byAddress();
    program.lines.forEach(({ file, line }, address) => {
      const lines = files.get(file) ?? new Map<number, number>();
      files.set(file, lines.set(line, (lines.get(line) ?? 0) + (executions?.[address] ?? 0)));
    });
  }
  return [...files].map(([file, lines]) => ({
    file,
    lines: [...lines].sort(([a], [b]) => a - b).map(([line, executions]) => ({ line, executions })),
  }));
}
