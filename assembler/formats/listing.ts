/** What `asm --listing` shows: each word beside its source, the registers, and the cost. */
import {
  type Code,
  type Image,
  type Program,
  decode,
  printExpression,
  registerNames,
  registersUsed,
  sourceText,
} from "../../isa/index.js";
import { aligned, counted, hex, largestOf } from "../../support/index.js";
import { instructionCounts } from "../link/program-checks.js";
import { type Naming, channelText, instructionText, wordText } from "./instruction-text.js";

/** The registers that a program declares or uses, in order. */
export function registersOf(image: Image, program: Program): number[] {
  const used = [...program.words, ...(program.routine?.words ?? [])].flatMap((word) => {
    const instruction = decode(word);
    return instruction ? registersUsed(instruction) : [];
  });
  return [...new Set([...registerNames(image, program).keys(), ...used])].sort((a, b) => a - b);
}

/** The most that any of some programs needs. An instruction count is `null` where only running them can tell. */
export interface StaticCost {
  readonly words: number;
  readonly registers: number;
  readonly bestInstructions: number | null;
  readonly worstInstructions: number | null;
}

export function costOf(image: Image, programs: readonly Program[]): StaticCost {
  const counts = programs.map(instructionCounts);
  const extreme = (
    pick: (a: number, b: number) => number,
    values: readonly (number | undefined)[],
  ): number | null =>
    values.every((value) => value !== undefined) ? values.reduce((a, b) => pick(a, b)) : null;
  return {
    words: largestOf(programs, ({ words }) => words.length),
    registers: largestOf(programs, (each) => registersOf(image, each).length),
    bestInstructions: extreme(
      Math.min,
      counts.map(({ best }) => best),
    ),
    worstInstructions: extreme(
      Math.max,
      counts.map(({ worst }) => worst),
    ),
  };
}

/** Such as `11 words, 5 registers; instructions per header: best 3, worst 7`. */
export function costText({
  words,
  registers,
  bestInstructions,
  worstInstructions,
}: StaticCost): string {
  const size = `${counted(words, "word")}, ${counted(registers, "register")}`;
  if (bestInstructions === null) return size;
  return `${size}; instructions per header: best ${bestInstructions}, worst ${worstInstructions ?? "unknown (it depends on a loop or on a MSG's answer)"}`;
}

export function listing(image: Image): string {
  const { program, routerPrograms } = image;
  const isShared = !routerPrograms.some((own) => own.program === program);
  const parts = [
    ...(isShared
      ? [
          [
            routerPrograms.length > 0 ? ["Routers with no section of their own"] : [],
            program,
          ] as const,
        ]
      : []),
    ...routerPrograms.map((own) => [[`Router ${own.router}`], own.program] as const),
  ];
  return `${parts.map(([title, each]) => [...title, ...programListing(image, each)].join("\n")).join("\n\n")}\n`;
}

function programListing(image: Image, program: Program): string[] {
  const { routine } = program;
  const names = registerNames(image, program);
  const register = (number: number): string => names.get(number) ?? `R${number}`;
  const routineLines = routine
    ? [
        "",
        `Local processor, answering in ${counted(routine.delayCycles, "cycle")}`,
        ...codeTable(image, routine, { register, address: String, channel: String }),
      ]
    : [];
  return [
    ...codeTable(image, program, { register, address: String, channel: channelText }),
    ...routineLines,
    "",
    ...registerTable(image, program),
    "",
    costText(costOf(image, [program])),
  ];
}

function codeTable(image: Image, { words, lines }: Code, naming: Naming): string[] {
  const rows = words.map((word, address) => {
    const instruction = decode(word);
    const source = lines[address];
    const place =
      source.file === image.sources[0].name ? String(source.line) : `${source.file}:${source.line}`;
    const text = sourceText(image, source).replace(/\t/g, "    ");
    return [
      String(address),
      hex(word, 8),
      instruction ? instructionText(instruction, naming) : wordText(word),
      place,
      text.slice(0, 200),
    ];
  });
  return aligned([["Address", "Word", "Instruction", "Line", "Source"], ...rows], [0, 3]);
}

function registerTable(image: Image, program: Program): string[] {
  const names = registerNames(image, program);
  const roles = new Map<number, readonly [string, string]>([
    ...program.inputs.map((register) => [register, ["input", ""]] as const),
    ...image.headers.map(
      ({ register, value }) => [register, ["header", printExpression(value)]] as const,
    ),
    ...program.constants.map(
      ({ register, value }) => [register, ["constant", printExpression(value)]] as const,
    ),
    ...program.states.map(
      ({ register, value, count }) =>
        [register, ["state", `${printExpression(value)} at first, below ${count}`]] as const,
    ),
  ]);
  const rows = registersOf(image, program).map((register) => [
    `R${register}`,
    names.get(register) ?? "",
    ...(roles.get(register) ?? ["scratch", ""]),
  ]);
  return aligned([["Register", "Name", "Role", "Value"], ...rows]);
}

/** One word as an instruction, with the program's names. */
export function textAt(image: Image, program: Program, address: number): string {
  const names = registerNames(image, program);
  const instruction = decode(program.words[address]);
  const naming: Naming = {
    register: (number) => names.get(number) ?? `R${number}`,
    address: (target) =>
      program.labels.findLast((label) => label.address === target)?.name ?? String(target),
    channel: channelText,
  };
  return instruction ? instructionText(instruction, naming) : wordText(program.words[address]);
}
