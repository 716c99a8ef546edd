/** Executed instructions and faults, told in terms of the source. */
import { listMacroUses } from "../assembler/index.js";
import {
  type Image,
  type Program,
  type SourceLine,
  classOf,
  conditionBit,
  portOf,
  registerNames,
  registerWritten,
  sourceText,
} from "../isa/index.js";
import type { Handler, Place, Step } from "./handler.js";
import { type Halt, INTERRUPTS } from "./interrupts.js";

export interface SourcePlace extends SourceLine {
  /** The source line. */
  readonly text: string;
  /** Where the line is in a macro, each use of a macro that led to it, innermost first. A stored image has none. */
  readonly macroUses?: readonly (SourceLine & { readonly text: string; readonly macro: string })[];
}

export interface TraceStep extends Partial<SourcePlace> {
  /** Where it was fetched from. A control program's instructions have no source. */
  readonly memory: "handler" | "controller" | "processor";
  readonly address: number;
  readonly mnemonic: string;
  /** What it did, such as `t = 5` or `taken`. */
  readonly effect: string;
}

export interface Fault extends SourcePlace {
  /** Such as `program check`. */
  readonly kind: string;
  readonly message: string;
  /** The instruction's address. A fault in a header's expression has none. */
  readonly address?: number;
  /** The header as it arrived, by name. */
  readonly header: Readonly<Record<string, number>>;
}

export function locateLine(image: Image, source: SourceLine): SourcePlace {
  const textOf = (line: SourceLine): string => sourceText(image, line).trim();
  const macroUses = listMacroUses(source).map((use) => ({ ...use, text: textOf(use) }));
  const { file, line } = source;
  return { file, line, text: textOf(source), ...(macroUses.length > 0 && { macroUses }) };
}

/** Such as `lib.inc:5 from main.rasm:12`: a line, and if it is in a macro, the outermost use. */
export function lineText({ file, line, macroUses }: Omit<SourcePlace, "text">): string {
  const use = macroUses?.at(-1);
  if (!use) return `${file}:${line}`;
  return `${file}:${line} from ${use.file === file ? "line " : `${use.file}:`}${use.line}`;
}

export function placeAt(image: Image, program: Program, { address, memory }: Place): SourcePlace {
  const lines = memory === "processor" ? program.routine?.lines : program.lines;
  return locateLine(image, lines?.[address] ?? { file: image.sources.at(0)?.name ?? "", line: 0 });
}

export function namedHeader(image: Image, values: ArrayLike<number>): Record<string, number> {
  return Object.fromEntries(image.headers.map(({ name }, at) => [name, values[at]]));
}

export function describeHalt(
  halt: Halt,
  image: Image,
  program: Program,
  header: ArrayLike<number>,
): Fault {
  return {
    kind: INTERRUPTS.find(({ code }) => code === halt.interrupt)?.name ?? "",
    message: halt.message,
    address: halt.address,
    ...placeAt(image, program, halt),
    header: namedHeader(image, header),
  };
}

export function traceStep(step: Step, core: Handler, image: Image, program: Program): TraceStep {
  const { memory, address, instruction } = step;
  const place = memory === "controller" ? {} : placeAt(image, program, step);
  const effect = describeEffect(step, core, registerNames(image, program));
  const { mnemonic } = instruction.type;
  return { memory: core.memoryOf(step), address, mnemonic, ...place, effect };
}

function describeEffect(
  { instruction, memory }: Step,
  core: Handler,
  names: ReadonlyMap<number, string>,
): string {
  const { type, operands } = instruction;
  const { registers, status } = core;
  const written = registerWritten(instruction);
  if (written !== undefined)
    return `${names.get(written) ?? `R${written}`} = ${registers[written]}`;
  const channel = core.candidates.at(-1)?.channel ?? 0;
  switch (type.mnemonic) {
    case "CMP":
      return `${registers[operands[0]]} ${"=<>"[status.condition]} ${registers[operands[1]]}`;
    case "BC":
      return operands[0] & conditionBit(status.condition) ? "taken" : "not taken";
    case "OUT":
    case "ALT":
      return memory === "processor"
        ? `answers with address ${channel}`
        : `port ${portOf(channel)}, class ${classOf(channel)}`;
    case "MSG":
      return "waits for the local processor";
    case "ECP":
      return `resumes at address ${status.address}`;
    default:
      return type.mnemonic === "LSR" ? "status loaded" : "program loaded";
  }
}
