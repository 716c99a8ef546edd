/** What the forty programs execute, and what they cost, at each network's default size. */
import type { Progress } from "../../analysis/index.js";
import type { VerifyResult } from "../../commands/verify/verify-result.js";
import { verify } from "../../commands/verify/verify.js";
import { loadProgram } from "../../experiments/index.js";
import { INSTRUCTIONS, decode } from "../../isa/index.js";
import { toDecimals } from "../../support/index.js";
import type { StudyTable } from "../study.js";
import { TABLE_2 } from "./table-2.js";

export interface Surveyed {
  readonly id: string;
  readonly proof: VerifyResult;
  /** The mnemonics that some packet executes. As in the paper, SHL and SHR are both SHIFT. */
  readonly executed: ReadonlySet<string>;
}

/** The paper leaves these out of its table, as all its programs have them. */
const COMMON = ["CMP", "BC", "OUT"];

const asInPaper = (mnemonic: string): string => mnemonic.replace(/^SH[LR]$/, "SHIFT");

export const GENERAL = [
  ...new Set(
    INSTRUCTIONS.filter(({ group }) => group === "general").map(({ mnemonic }) =>
      asInPaper(mnemonic),
    ),
  ),
];

export function* surveyPrograms(): Generator<Progress, Surveyed[]> {
  const surveyed: Surveyed[] = [];
  for (const { id } of TABLE_2) {
    const proof = verify({ network: id });
    const unused = new Set(proof.cost?.neverRan.map(({ address }) => address));
    const executed = loadProgram({ network: id }, {})
      .image.program.words.filter((_, address) => !unused.has(address))
      .map((word) => asInPaper(decode(word)?.type.mnemonic ?? "no instruction"));
    surveyed.push({ id, proof, executed: new Set(executed) });
    yield { stage: "verifying networks", done: surveyed.length, total: TABLE_2.length };
  }
  return surveyed;
}

export function keepsToTable2({ id, executed }: Surveyed): boolean {
  const allowed = [...COMMON, ...(TABLE_2.find((row) => row.id === id)?.instructions ?? [])];
  return [...executed].every((mnemonic) => allowed.includes(mnemonic));
}

const listed = (mnemonics: Iterable<string>): string =>
  [...mnemonics]
    .filter((mnemonic) => !COMMON.includes(mnemonic))
    .sort()
    .join(" ") || "none";

export function instructionTable(surveyed: readonly Surveyed[]): StudyTable {
  return {
    title: "Table 2: instructions besides CMP, BC and OUT",
    columns: ["Network", "Paper", "Ours", "Why they differ"],
    rows: TABLE_2.map(({ id, instructions, difference }, at) => [
      id,
      listed(instructions),
      listed(surveyed[at].executed),
      difference,
    ]),
    notes: [
      "Ours are those that some packet executes. The paper's programs are in a report that we have not seen.",
      "Ours take addresses already split into fields, and constants worked out for each router, and so need fewer masks.",
    ],
  };
}

export function frequencyTable(surveyed: readonly Surveyed[]): StudyTable {
  return {
    title: "Networks, of forty, that use each instruction",
    columns: ["Instruction", "Paper", "Ours"],
    rows: GENERAL.map((mnemonic) => [
      mnemonic,
      TABLE_2.filter(({ instructions }) => [...COMMON, ...instructions].includes(mnemonic)).length,
      surveyed.filter(({ executed }) => executed.has(mnemonic)).length,
    ]),
    notes: [
      "The paper's are counted from its Table 2. It has CMP and BC in every program, to test for arrival.",
      "Ours need no test where a digit of the address is the port, and the terminal's port is one of those.",
    ],
  };
}

export function costTable(surveyed: readonly Surveyed[]): StudyTable {
  const limited = surveyed.filter(
    ({ proof: { throughput } }) =>
      throughput &&
      throughput.bound === throughput.handlerBound &&
      throughput.bound < Math.min(throughput.channelBound, throughput.busBound ?? 1),
  );
  return {
    title: "Program size, and instructions for each router visited",
    columns: ["Network", "Words", "Registers", "Mean", "Worst", "Links allow", "Handlers allow"],
    rows: surveyed.map(({ proof: { network, cost, throughput } }) => [
      network,
      cost?.words ?? "",
      cost?.registers ?? "",
      cost?.meanInstructions ? toDecimals(cost.meanInstructions, 2) : "",
      cost?.worstInstructions ?? "",
      throughput ? toDecimals(Math.min(throughput.channelBound, throughput.busBound ?? 1), 3) : "",
      throughput?.handlerBound ? toDecimals(throughput.handlerBound, 3) : "",
    ]),
    notes: [
      "The bounds are in flits per terminal per cycle, for uniform 4-flit packets at one instruction per cycle.",
      `The handlers are the lower bound on ${limited.length} of the ${surveyed.length} networks.`,
    ],
  };
}
