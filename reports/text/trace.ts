import type { TraceStep } from "../../emulator/index.js";
import { aligned, grouped } from "../../support/index.js";
import { bareCode } from "../drawing/verification.js";

const SHOWN = 200;

/** One line for each instruction. The middle of a very long run is left out. */
export function traceLines(steps: readonly TraceStep[], indent = ""): string[] {
  const rows = steps.map(({ memory, address, line, text, mnemonic, effect }) => [
    memory === "handler" ? "" : memory,
    String(address),
    line === undefined ? "" : `line ${line}`,
    bareCode(text ?? mnemonic),
    effect,
  ]);
  const isLong = rows.length > SHOWN;
  const lines = aligned(isLong ? [...rows.slice(0, SHOWN - 20), ...rows.slice(-20)] : rows, [1]);
  if (isLong)
    lines.splice(SHOWN - 20, 0, `  ... ${grouped(rows.length - SHOWN)} more; --json has them all`);
  return lines.map((line) => indent + line);
}
