/** Counts the pairs of terminals whose packets can fail to arrive, and explains some of them. */
import { type SourcePlace, Undecidable } from "../../emulator/index.js";
import type { Explorer } from "./states/explorer.js";
import type { Ordering } from "./states/ordering.js";
import { type Move, describeMove, edgesOf, shortestPath } from "./states/paths.js";
import { Mark, NO_STATE } from "./states/state-graph.js";

/** The source line is where the packet goes wrong: for a loop, the move that closes it. */
export interface DeliveryFailure extends SourcePlace {
  /** `loop`, `dead end`, `wrong terminal`, `program check`, `instruction not implemented`, `header error` or `blocks itself`. */
  readonly kind: string;
  readonly message: string;
  readonly source: number;
  readonly destination: number;
  readonly router: number;
  readonly inport: number;
  /** The header as it arrived at that router. */
  readonly header: Readonly<Record<string, number>>;
  /** The `.state`, draws and comparisons there, such as `RND gives 3`. */
  readonly given: readonly string[];
  /** The moves from the source to that router or, for a loop, until a state repeats. */
  readonly path: readonly Move[];
}

export const MOST_PAIRS_LISTED = 4096;
const MOST_EXAMPLES = 5;
const MOST_ATTEMPTS = 64;

/** Each use of a macro counts as another line. */
const causeOf = ({ kind, file, line, macroUses }: DeliveryFailure): string =>
  JSON.stringify([kind, file, line, macroUses]);

export class Delivery {
  undelivered = 0;
  readonly pairs: [source: number, destination: number][] = [];
  /** Examples, each with a different kind or line. */
  readonly failures: DeliveryFailure[] = [];
  private attempts = 0;
  private isPastLimit = false;

  constructor(
    private readonly explorer: Explorer,
    private readonly ordering: Ordering,
  ) {}

  /** The sources that can fail to reach the destination that was explored last. */
  failingSources(): number[] {
    return this.failingStarts().map((start) => this.explorer.starts.source[start]);
  }

  /** Takes in a destination's `failingSources`. If another explorer found them, examples need it explored again. */
  take(destination: number, sources: readonly number[]): void {
    for (const source of sources)
      if (this.undelivered++ < MOST_PAIRS_LISTED) this.pairs.push([source, destination]);
    if (sources.length === 0 || !this.wantsExamples) return;
    this.exploreForExamples(destination, sources);
    this.ordering.update();
    this.addExamples();
  }

  /** Sets can find failures at a destination that has too many states to explore. One of its sources then gives the example. */
  private exploreForExamples(destination: number, sources: readonly number[]): void {
    const { explorer } = this;
    try {
      if (!this.isPastLimit) return explorer.explore(destination);
    } catch (error) {
      if (!(error instanceof Undecidable)) throw error;
      this.isPastLimit = true;
    }
    explorer.explore(destination, sources.find((source) => source !== destination) ?? destination);
  }

  get wantsExamples(): boolean {
    return this.failures.length < MOST_EXAMPLES && this.attempts < MOST_ATTEMPTS;
  }

  /** Each source's first failing start. */
  private failingStarts(): number[] {
    const { starts, startCount } = this.explorer;
    const failing: number[] = [];
    for (let start = 0, last = -1; start < startCount; start++) {
      if (starts.source[start] === last || !this.ordering.isUndelivered(starts.state[start]))
        continue;
      last = starts.source[start];
      failing.push(start);
    }
    return failing;
  }

  private addExamples(): void {
    const { starts, destination } = this.explorer;
    const failing = this.failingStarts();
    // A packet for its own terminal makes a poor example, unless it is the only one.
    const others = failing.filter((start) => starts.source[start] !== destination);
    const examples = others.length > 0 ? others : failing;
    for (const start of new Set([...examples.slice(0, 1), ...examples.slice(-1)])) {
      if (!this.wantsExamples) return;
      this.attempts++;
      const failure = this.explain(starts.state[start], starts.source[start]);
      if (!this.failures.some((other) => causeOf(other) === causeOf(failure)))
        this.failures.push(failure);
    }
  }

  private explain(start: number, source: number): DeliveryFailure {
    const { explorer } = this;
    const { marks } = explorer.states;
    const faulting =
      start === NO_STATE
        ? { edges: [], end: NO_STATE }
        : shortestPath(explorer, [start], (state) => (marks[state] & Mark.Faults) !== 0);
    if (!faulting) return this.explainEndless(start, source);
    const path = faulting.edges.map((edge) => describeMove(explorer, edge));
    return failureFrom({ ...explorer.explain(faulting.end, source), path });
  }

  /** Follows failing states until one repeats, or else the longest way until it passes the limit on hops. */
  private explainEndless(start: number, source: number): DeliveryFailure {
    const { explorer } = this;
    const { graph, destination, firmware } = explorer;
    const { fails, mostHops } = this.ordering.table;
    const { target } = explorer.edges;
    const loops = fails[start] !== 0;
    const seen = new Map<number, number>();
    const path: Move[] = [];
    let [state, last] = [start, start];
    while (!seen.has(state) && (loops || path.length <= firmware.hopLimit)) {
      seen.set((last = state), path.length);
      const onward = edgesOf(explorer, state).filter(
        (edge) =>
          target[edge] !== NO_STATE &&
          (loops ? fails[target[edge]] : mostHops[target[edge]] === mostHops[last] - 1),
      );
      const edge = onward.find((each) => seen.has(target[each])) ?? onward[0];
      path.push(describeMove(explorer, edge));
      state = target[edge];
    }
    const closing = path[path.length - 1];
    const round = path.slice(seen.get(state)).map((move) => firmware.topology.nameOf(move.router));
    const message = loops
      ? `the packet can go round routers ${[...round.slice(0, 16), round.length > 16 ? "..." : round[0]].join(", ")} for ever, as it comes back with the same class and header`
      : `the packet can make more than ${firmware.hopLimit} hops, twice the channels times the classes`;
    return failureFrom({
      ...closing,
      kind: loops ? "loop" : "program check",
      message,
      source,
      destination,
      inport: explorer.inputOf(last) - graph.firstInput[closing.router],
      header: explorer.headerOf(last),
      given: [],
      path,
    });
  }
}

/** Leaves out any other fields, and puts these in the order that a result has them. */
function failureFrom(fields: DeliveryFailure): DeliveryFailure {
  const { kind, message, source, destination, router, inport, header, given, path } = fields;
  const { file, line, text, macroUses } = fields;
  const place = { file, line, text, ...(macroUses && { macroUses }) };
  return { kind, message, source, destination, router, inport, ...place, header, given, path };
}
