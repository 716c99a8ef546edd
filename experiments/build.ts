/** Assembling as the library and `asm` offer it. */
import { type Diagnostic, instructionCounts, registersOf } from "../assembler/index.js";
import type { Image } from "../isa/index.js";
import { inField } from "../support/index.js";
import { createTopology } from "../topology/index.js";
import { type ProgramSpec, checkProgram } from "./experiment.js";
import { type Host, assembleProgram } from "./firmware.js";

export interface AssembleOptions extends Pick<Host, "readFile"> {
  /** Such as `mesh:k=4`. By default, the first in the program's `.topology`. */
  readonly network?: string;
}

export interface AssembleResult {
  /** Unsigned; none after an error. Routers that have a `.router` section have theirs in `image`. */
  readonly words: readonly number[];
  readonly diagnostics: readonly Diagnostic[];
  /** Missing after an error. An instruction count is `null` where only running the program can tell. */
  readonly cost?: {
    readonly words: number;
    readonly registers: number;
    readonly bestInstructions: number | null;
    readonly worstInstructions: number | null;
  };
  readonly image?: Image;
}

/** Mistakes in the source come back as diagnostics, and are not thrown. */
export function build(spec: ProgramSpec, options: AssembleOptions = {}): AssembleResult {
  const { network: name } = options;
  const network = name === undefined ? undefined : inField(["network"], () => createTopology(name));
  const { image, diagnostics } = assembleProgram(
    checkProgram(spec, ["program"]),
    { network },
    options,
  );
  if (!image) return { words: [], diagnostics };
  const { words } = image.program;
  const { best = null, worst = null } = instructionCounts(image.program);
  const cost = {
    words: words.length,
    registers: registersOf(image, image.program).length,
    bestInstructions: best,
    worstInstructions: worst,
  };
  return { words, diagnostics, cost, image };
}
