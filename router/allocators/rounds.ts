/**
 * Allocators made of two rounds of arbiters, one at the inputs and one at the outputs. They take at most one
 * request for each input and output. See Dally and Towles, "Principles and practices of interconnection
 * networks", chapter 19.
 */
import { type Allocator, type AllocatorOptions, roundRobinRank } from "./allocator.js";

/** An arbiter picks the request that costs least. */
type Cost = (request: number) => number;

/** Moves each arbiter's pick among the requests from `start` on to `start` and on, and says where the picks end. */
type Round = (start: number, end: number) => number;

/** More than any turn. */
const RANK = 2 ** 30;

function round(
  items: Int32Array,
  arbiterOf: Int32Array,
  arbiters: number,
  costOf: Cost,
  tieOf: Cost = () => 0,
): Round {
  /** By arbiter: one more than the place of its pick in the list; 0 between rounds. */
  const picks = new Int32Array(arbiters);
  const costs = new Float64Array(arbiters);
  return (start, end) => {
    let kept = start;
    for (let at = start; at < end; at++) {
      const request = items[at];
      const arbiter = arbiterOf[request];
      const cost = costOf(request);
      if (picks[arbiter] === 0) picks[arbiter] = ++kept;
      else if (cost > costs[arbiter]) continue;
      else if (cost === costs[arbiter] && tieOf(request) >= tieOf(items[picks[arbiter] - 1]))
        continue;
      items[at] = items[picks[arbiter] - 1];
      items[picks[arbiter] - 1] = request;
      costs[arbiter] = cost;
    }
    for (let at = start; at < kept; at++) picks[arbiterOf[items[at]]] = 0;
    return kept;
  };
}

interface Rules {
  readonly first: "inputs" | "outputs";
  readonly atInputs: Cost;
  readonly atOutputs: Cost;
  readonly tiesAtInputs?: Cost;
  readonly tiesAtOutputs?: Cost;
  readonly iterations: number;
  /** Told each request that is still open, before an iteration. */
  readonly prepare?: (request: number) => void;
  /** Told each request that the first iteration grants. */
  readonly granted?: (request: number) => void;
}

export function twoRounds(
  { requests, inputOf, outputOf, inputs, outputs }: AllocatorOptions,
  { first, atInputs, atOutputs, tiesAtInputs, tiesAtOutputs, iterations, prepare, granted }: Rules,
): () => void {
  const { items } = requests;
  const rounds = [
    round(items, inputOf, inputs, atInputs, tiesAtInputs),
    round(items, outputOf, outputs, atOutputs, tiesAtOutputs),
  ];
  const [offer, accept] = first === "inputs" ? rounds : rounds.toReversed();
  const [inputIsTaken, outputIsTaken] = [new Uint8Array(inputs), new Uint8Array(outputs)];

  function mark(start: number, end: number, value: number): void {
    for (let at = start; at < end; at++)
      inputIsTaken[inputOf[items[at]]] = outputIsTaken[outputOf[items[at]]] = value;
  }

  /** Drops the requests that clash with those from `start` up to `matched`, and says where the rest end. */
  function dropClashes(start: number, matched: number, end: number): number {
    let kept = matched;
    mark(start, matched, 1);
    for (let at = matched; at < end; at++) {
      if (!inputIsTaken[inputOf[items[at]]] && !outputIsTaken[outputOf[items[at]]])
        items[kept++] = items[at];
    }
    mark(start, matched, 0);
    return kept;
  }

  return () => {
    let matched = 0;
    for (let iteration = 1, end = requests.length; matched < end; iteration++) {
      const start = matched;
      if (prepare) for (let at = start; at < end; at++) prepare(items[at]);
      matched = accept(start, offer(start, end));
      if (granted && iteration === 1) for (let at = 0; at < matched; at++) granted(items[at]);
      end = iteration < iterations ? dropClashes(start, matched, end) : matched;
    }
    requests.length = matched;
  };
}

/** More than any two of a request's `ranks` differ by. */
export const SPECULATIVE = 2 ** 34;

/** The order in which arbiters take requests of one rank. */
export interface Turns {
  readonly atInputs: Cost;
  readonly atOutputs: Cost;
  readonly granted: (request: number) => void;
}

/** A pointer moves past a pick that is granted. */
export function roundRobin({ arena, inputOf, outputOf, inputs, outputs }: AllocatorOptions): Turns {
  const [inputPointers, outputPointers] = [arena.ints(inputs), arena.ints(outputs)];
  return {
    atInputs: (each) => roundRobinRank(outputOf[each], inputPointers[inputOf[each]]),
    atOutputs: (each) => roundRobinRank(inputOf[each], outputPointers[outputOf[each]]),
    granted(request) {
      inputPointers[inputOf[request]] = outputOf[request] + 1;
      outputPointers[outputOf[request]] = inputOf[request] + 1;
    },
  };
}

/** Matrix arbiters: the least recently granted goes first, and before any grant, the highest-numbered. */
export function leastRecent({
  arena,
  inputOf,
  outputOf,
  outputs,
  matrix,
}: AllocatorOptions): Turns {
  /** By pair of input and output, the number of its latest grant among those of its router. */
  const state = arena.keep({ latest: new Map<number, number>() });
  const grants = arena.ints(matrix.routers);
  const pairOf = (request: number): number => inputOf[request] * outputs + outputOf[request];
  return {
    atInputs: (each) => state.latest.get(pairOf(each)) ?? -matrix.column(each),
    atOutputs: (each) => state.latest.get(pairOf(each)) ?? -matrix.row(each),
    granted: (request) => state.latest.set(pairOf(request), ++grants[matrix.router(request)]),
  };
}

/** Arbiters that put speculative requests last, then go by any ranks, and then take turns. */
export function inTurns(
  options: AllocatorOptions,
  first: Rules["first"],
  turnsFor: (options: AllocatorOptions) => Turns,
  iterations = 1,
): Allocator {
  const { isSpeculative, ranks } = options;
  const turns = turnsFor(options);
  const withPenalty = (cost: Cost): Cost =>
    isSpeculative ? (each) => isSpeculative[each] * SPECULATIVE + cost(each) : cost;
  const rules = ranks
    ? {
        atInputs: withPenalty((each) => ranks.atInputs[each]),
        atOutputs: withPenalty((each) => ranks.atOutputs[each]),
        tiesAtInputs: turns.atInputs,
        tiesAtOutputs: turns.atOutputs,
      }
    : { atInputs: withPenalty(turns.atInputs), atOutputs: withPenalty(turns.atOutputs) };
  return { steps: [twoRounds(options, { first, iterations, ...turns, ...rules })] };
}

/**
 * Parallel iterative matching: Anderson, Owicki, Saxe and Thacker, "High-speed switch scheduling for local-area
 * networks". As in BookSim2, an arbiter takes the first request from a random port on, so its pick is not uniform.
 */
export function pim(options: AllocatorOptions): Allocator {
  const { inputOf, outputOf, inputs, outputs, iterations, matrix } = options;
  const random = options.streams(inputs + outputs);
  const [firstColumn, firstRow] = [new Int32Array(inputs), new Int32Array(outputs)];
  const allocate = twoRounds(options, {
    first: "outputs",
    iterations,
    prepare(request) {
      const [input, output, router] = [inputOf[request], outputOf[request], matrix.router(request)];
      firstColumn[input] = random.below(input, matrix.columns(router));
      firstRow[output] = random.below(inputs + output, matrix.rows(router));
    },
    atInputs: (request) => roundRobinRank(matrix.column(request), firstColumn[inputOf[request]]),
    atOutputs: (request) => roundRobinRank(matrix.row(request), firstRow[outputOf[request]]),
  });
  return { steps: [allocate] };
}

/** The lonely-output allocator: each input picks the output that fewest ask for. A grant moves a pointer by one. */
export function lonelyOutput(options: AllocatorOptions): Allocator {
  const { arena, requests, inputOf, outputOf, inputs, outputs, matrix } = options;
  const { items } = requests;
  const [firstColumn, firstRow] = [arena.ints(inputs), arena.ints(outputs)];
  const askers = new Int32Array(outputs);

  function count(): void {
    for (let at = 0; at < requests.length; at++) askers[outputOf[items[at]]] = 0;
    for (let at = 0; at < requests.length; at++) askers[outputOf[items[at]]]++;
  }

  const allocate = twoRounds(options, {
    first: "inputs",
    iterations: 1,
    atInputs: (request) =>
      askers[outputOf[request]] * RANK +
      roundRobinRank(matrix.column(request), firstColumn[inputOf[request]]),
    atOutputs: (request) => roundRobinRank(matrix.row(request), firstRow[outputOf[request]]),
    granted(request) {
      const [input, output, router] = [inputOf[request], outputOf[request], matrix.router(request)];
      firstColumn[input] = (firstColumn[input] + 1) % matrix.columns(router);
      firstRow[output] = (firstRow[output] + 1) % matrix.rows(router);
    },
  });
  return { steps: [count, allocate] };
}
