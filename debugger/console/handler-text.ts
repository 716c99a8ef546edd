/** A handler's source, registers and status, for people. */
import { listRegisters, textAt } from "../../assembler/index.js";
import { INTERRUPTS } from "../../emulator/index.js";
import {
  CONDITION,
  type SourceLine,
  packStatus,
  registerNames,
  registersAllowed,
  splitLines,
  wordsAllowed,
} from "../../isa/index.js";
import { aligned, grouped, hex } from "../../support/index.js";
import type { Debugger } from "../debugger.js";
import type { Scope } from "../expressions.js";
import type { HandlerSnapshot } from "../handler-snapshot.js";
import { routerView } from "../views/router.js";
import type { Output } from "./session.js";

export const LISTED_LINES = 11;

/** Lists the source from `line` on. `=>` marks the next instruction, and `*` a breakpoint. */
export function sourceLines(
  { scope, snapshot, breakpoints }: Debugger,
  { file, line }: SourceLine,
): string[] {
  const { image } = scope.source;
  const lines = splitLines(image.sources.find(({ name }) => name === file)?.text.trimEnd() ?? "");
  const marked = breakpoints
    .enabled()
    .map(({ trigger }) =>
      trigger.kind === "line" ? trigger.location.lineIn(image, scope.program) : undefined,
    );
  const shown = lines.slice(line - 1, line - 1 + LISTED_LINES).map((text, at) => {
    const isHere = (place: SourceLine | undefined): boolean =>
      place?.file === file && place.line === line + at;
    const marks = `${isHere(snapshot?.next ?? snapshot?.fault) ? "=>" : "  "}${marked.some(isHere) ? "*" : " "}`;
    return `${marks}${String(line + at).padStart(4)}  ${text}`.trimEnd();
  });
  return shown.length > 0 ? [file, ...shown] : [`${file} ends at line ${lines.length}.`];
}

export function wordLines({ source: { image }, program, pc }: Scope): string[] {
  const rows = program.lines.map(({ file, line }, address) => [
    address === pc ? "=>" : "",
    String(address),
    program.labels
      .flatMap((label) => (label.address === address ? [`${label.name}:`] : []))
      .join(" "),
    textAt(image, program, address),
    `${file}:${line}`,
  ]);
  return aligned(rows, [1]);
}

export interface RegisterRow {
  readonly register: string;
  readonly name: string;
  readonly value: number;
  readonly arrived: number;
  /** Whether the last instruction changed it. */
  readonly changed: boolean;
}

/** `only` are the numbers of the registers to show; by default, all that the program uses or that are not zero. */
export function registerOutput(
  { visit, registers, previous, arrived }: HandlerSnapshot,
  only: readonly number[],
): { lines: string[]; data: RegisterRow[] } {
  const { image } = visit.source;
  const names = registerNames(image, visit.program);
  const used = new Set(listRegisters(image, visit.program));
  const shown =
    only.length > 0
      ? only
      : [...registers.keys()].filter((at) => used.has(at) || registers[at] !== 0);
  const data = shown.map((at) => ({
    register: `R${at}`,
    name: names.get(at) ?? `R${at}`,
    value: registers[at],
    arrived: arrived[at],
    changed: registers[at] !== previous[at],
  }));
  const rows = data.map(({ register, name, value, arrived, changed }) => [
    changed ? "*" : "",
    register,
    name === register ? "" : name,
    String(value),
    `0x${hex(value, 8)}`,
    arrived === value ? "" : `was ${arrived} on arrival`,
  ]);
  return { lines: aligned([[" ", "Register", "Name", "Value"], ...rows], [3]), data };
}

export function statusOutput({ status }: HandlerSnapshot): Output {
  const { address, condition, interrupt, protect1, protect2, execute, privileged } = status;
  const rows = [
    ["address", address, "of the next instruction"],
    ["condition", condition, Object.keys(CONDITION).at(condition) ?? "undefined"],
    ["interrupt", interrupt, INTERRUPTS.find(({ code }) => code === interrupt)?.name ?? ""],
    ["protect1", protect1, `${registersAllowed(protect1)} registers`],
    ["protect2", protect2, `${grouped(wordsAllowed(protect2))} words`],
    [
      "execute",
      execute,
      `instructions come from the ${execute ? "controller" : "handler"}'s memory`,
    ],
    ["privileged", privileged, privileged ? "privileged state" : "normal state"],
  ];
  const cells = rows.map((row) => row.map(String));
  const table = aligned(cells, [1]).map((line) => `  ${line}`);
  return { lines: [`Status register 0x${hex(packStatus(status), 8)}`, ...table], data: status };
}

export function stateOutput(
  { network }: Debugger,
  { visit, state, next }: HandlerSnapshot,
): Output {
  const buffers = network ? routerView(network, visit.router).buffers : [];
  const buffer = buffers.find(
    ({ port, packets, state }) =>
      port === visit.inport && packets[0] === visit.packet && state === "routing",
  );
  const rows = [
    ["Handler", state + (next?.memory === "processor" ? ", waiting for the local processor" : "")],
    ...(buffer ? [["Input controller", `${buffer.state}, for virtual channel ${buffer.vc}`]] : []),
  ];
  return { lines: aligned(rows), data: { handler: state, inputController: buffer?.state } };
}
