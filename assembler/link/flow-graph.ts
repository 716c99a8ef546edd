/**
 * The ways through a program. A point is an address with one of the four conditions, so the graph
 * knows that `BEQ`, `BLT` and `BGT` after a `CMP` leave no case over.
 */
import { CONDITION, type Instruction, conditionBit } from "../../isa/index.js";
import { appendAt, largestOf } from "../../support/index.js";

/** Decoded words. A gap is a word that is no instruction, or a line that had an error. */
export type Listing = readonly (Instruction | undefined)[];

export const START: number = CONDITION.undefined;

export function addressOf(point: number): number {
  return point >> 2;
}

export class FlowGraph {
  /** `resumes` holds the addresses at which `MSG` can return, if they are known. */
  constructor(
    readonly code: Listing,
    private readonly resumes?: readonly number[],
  ) {}

  /** Whether what follows the word at `address` cannot be told. */
  isOpaque(address: number): boolean {
    const mnemonic = this.code[address]?.type.mnemonic;
    return mnemonic === undefined || mnemonic === "ECP" || (mnemonic === "MSG" && !this.resumes);
  }

  /** The points that can follow `point`. They may lie past the end of the program. */
  successors(point: number): number[] {
    const address = addressOf(point);
    const condition = point & 3;
    const instruction = this.code[address];
    if (!instruction || this.isOpaque(address)) return [];
    const next = 4 * (address + 1);
    switch (instruction.type.mnemonic) {
      case "OUT":
        return [];
      case "CMP":
        return [next + CONDITION.equal, next + CONDITION.low, next + CONDITION.high];
      case "BC": {
        const [mask, target] = instruction.operands;
        return [(mask & conditionBit(condition) ? 4 * target : next) + condition];
      }
      case "MSG":
        return (this.resumes ?? []).map((resume) => 4 * resume + condition);
      default:
        return [next + condition];
    }
  }

  /** Each point that can be reached, with the points that lead to it, in breadth-first order. */
  reachable(): Map<number, number[]> {
    const before = new Map<number, number[]>([[START, []]]);
    for (const point of before.keys()) {
      for (const next of this.successors(point)) appendAt(before, next, point);
    }
    return before;
  }
}

/** The addresses that a processor's routine can answer with, unless it computes them. */
export function findResumeAddresses(routine: Listing | undefined): number[] | undefined {
  if (!routine || routine.some((instruction) => !instruction || instruction.indirect))
    return undefined;
  const answers = routine.filter((instruction) => instruction?.type.mnemonic === "OUT");
  return [...new Set(answers.map((instruction) => instruction?.operands[0] ?? 0))];
}

export interface InstructionCounts {
  /** Missing when no way through the program is known to end. */
  readonly best?: number;
  /** Missing when the program has a loop, or a `MSG` whose return is unknown. */
  readonly worst?: number;
}

/** A `MSG` is answered by `LSR` and `ECP`. */
const MSG_INSTRUCTIONS = 3;

/** The fewest and most instructions up to an `OUT`, supposing that any comparison can go any way. */
export function countInstructions(graph: FlowGraph): InstructionCounts {
  const before = graph.reachable();
  const mnemonicAt = (point: number): string | undefined =>
    graph.code[addressOf(point)]?.type.mnemonic;
  const cost = (point: number): number => (mnemonicAt(point) === "MSG" ? MSG_INSTRUCTIONS : 1);
  const fewest = new Map([[START, cost(START)]]);
  const pending = new Set([START]);
  for (const point of pending) {
    pending.delete(point);
    for (const next of graph.successors(point)) {
      const count = (fewest.get(point) ?? 0) + cost(next);
      if (count >= (fewest.get(next) ?? Infinity)) continue;
      fewest.set(next, count);
      pending.add(next);
    }
  }
  // A point is settled once all that lead to it are, which never happens on or after a loop.
  const waiting = new Map([...before].map(([point, sources]) => [point, sources.length]));
  const most = new Map(waiting.get(START) === 0 ? [[START, cost(START)]] : []);
  for (const point of most.keys()) {
    for (const next of graph.successors(point)) {
      waiting.set(next, (waiting.get(next) ?? 0) - 1);
      if (waiting.get(next) !== 0) continue;
      const longest = largestOf(before.get(next) ?? [], (source) => most.get(source) ?? 0);
      most.set(next, longest + cost(next));
    }
  }
  const points = [...before.keys()];
  const ends = points.filter((point) => mnemonicAt(point) === "OUT");
  if (ends.length === 0) return {};
  const isBounded =
    most.size === before.size && !points.some((point) => graph.isOpaque(addressOf(point)));
  return {
    best: ends.reduce((least, end) => Math.min(least, fewest.get(end) ?? 0), Infinity),
    worst: isBounded ? largestOf(ends, (end) => most.get(end) ?? 0) : undefined,
  };
}
