/**
 * Freedom from deadlock: the channels' dependency graph has no cycle, as in Dally and Seitz,
 * "Deadlock-free message routing in multiprocessor interconnection networks"; or Duato's condition holds.
 */
import type { SourcePlace } from "../../../emulator/index.js";
import { minBy, upTo } from "../../../support/index.js";
import { type Progress, type Workers, inOrder } from "../parallel.js";
import type { Explorer } from "../states/explorer.js";
import type { Ordering } from "../states/ordering.js";
import { type Move, type Path, describeMove, findPathTo, shortestPath } from "../states/paths.js";
import { Mark, NO_STATE } from "../states/state-graph.js";
import { type Dependency, DependencyGraph, type DependencyPart } from "./dependencies.js";
import { EscapePass, type Moves, copyMoves, isOnEscape } from "./escape-moves.js";
import { EscapeGraph } from "./escapes.js";

/** A channel of a cycle. The packet holds the channel before this one, and the line makes it ask for this. */
export interface CycleStep extends Move {
  readonly packet: { readonly source: number; readonly destination: number; readonly reply?: true };
}

/** An execution that offers no escape channel. The line is its `OUT`. */
export interface MissingEscape extends SourcePlace {
  readonly source: number;
  readonly destination: number;
  readonly router: number;
  readonly path: readonly Move[];
}

export interface DeadlockVerdict {
  /** `null` when the search could not settle it. */
  readonly deadlockFree: boolean | null;
  /** The argument that proved it, or the graph that has the cycle. */
  readonly method: "channel dependencies" | "escape channels" | "no waiting";
  readonly cycle?: readonly CycleStep[];
  readonly missingEscape?: MissingEscape;
}

/** A destination's moves, where the program has escape classes and always offers one. */
export type EscapePart = Moves | "missing" | undefined;

const stateWithoutEscape = ({ states, stateCount }: Explorer): number =>
  states.marks.subarray(0, stateCount).findIndex((marks) => (marks & Mark.LacksEscape) !== 0);

export function collectEscapePart(explorer: Explorer, ordering: Ordering): EscapePart {
  if (!explorer.isEscape.includes(1)) return undefined;
  return stateWithoutEscape(explorer) < 0 ? copyMoves(explorer, ordering) : "missing";
}

/** Describes the path that causes a dependency, with a packet that can take it. */
export function cycleSteps(explorer: Explorer, path: Path | undefined, reply = 0): CycleStep[] {
  if (!path) throw new Error("a dependency has no packet that causes it");
  const { source } = findPathTo(explorer, path.start);
  const packet = {
    source,
    destination: explorer.destination,
    ...(reply && { reply: true as const }),
  };
  return path.edges.map((edge) => ({ ...describeMove(explorer, edge), packet }));
}

/** A packet that finds no room is dropped, whatever the channels' dependencies. */
export const NOTHING_WAITS: DeadlockVerdict = { deadlockFree: true, method: "no waiting" };

export class DeadlockProof {
  private readonly dependencies: DependencyGraph;
  private readonly escapes: EscapeGraph | undefined;
  private missingEscape: MissingEscape | undefined;

  constructor(
    private readonly explorer: Explorer,
    private readonly ordering: Ordering,
    listingSteps: number,
  ) {
    const sites = explorer.graph.inputPeer.length * explorer.classes;
    this.dependencies = new DependencyGraph(sites);
    this.escapes = explorer.isEscape.includes(1) ? new EscapeGraph(sites, listingSteps) : undefined;
  }

  /** Adds the dependencies of the destination that was explored last. */
  add(): void {
    const { explorer, dependencies } = this;
    const { stateCount, destination } = explorer;
    const { firstEdge, depth } = explorer.states;
    const { target } = explorer.edges;
    const { mostHops } = this.ordering.table;
    for (let state = 0; state < stateCount; state++) {
      // Nothing in the network waits for an injection.
      if (depth[state] === 0) continue;
      const site = explorer.siteOf(state);
      for (let edge = firstEdge[state], end = firstEdge[state + 1]; edge < end; edge++) {
        const next = target[edge];
        if (next !== NO_STATE)
          dependencies.add(site, explorer.siteOf(next), destination, depth[state] + mostHops[next]);
      }
    }
  }

  part(): DependencyPart {
    return this.dependencies.part();
  }

  merge(part: DependencyPart): void {
    this.dependencies.merge(part);
  }

  /** Adds a destination's part from `collectEscapePart`. */
  take(destination: number, part: EscapePart): void {
    if (!part || this.missingEscape) return;
    if (part === "missing") this.missingEscape = findMissingEscape(this.explorer, destination);
    else this.escapes?.add(part);
  }

  *conclude(
    delivers: boolean,
    workers: Workers<{ readonly pass: "escapes" }> | undefined,
  ): Generator<Progress, DeadlockVerdict> {
    const { escapes, missingEscape, explorer, ordering } = this;
    const plain = this.dependencies.shortestCycle();
    if (!plain) return { deadlockFree: true, method: "channel dependencies" };
    if (!escapes || missingEscape) {
      return {
        deadlockFree: false,
        method: "channel dependencies",
        cycle: yield* describeCycle(explorer, plain),
        ...(missingEscape && { missingEscape }),
      };
    }
    const pass = new EscapePass(explorer, ordering, (moves) => escapes.add(moves));
    while (!escapes.isSettled()) yield* inOrder(pass, { pass: "escapes" }, workers);
    const extended = escapes.dependencies.shortestCycle();
    if (extended)
      return {
        deadlockFree: false,
        method: "escape channels",
        cycle: yield* describeCycle(explorer, extended, (state) => !isOnEscape(explorer, state)),
      };
    // Duato's theorem needs the escape channels to lead every packet home.
    return { deadlockFree: delivers ? true : null, method: "escape channels" };
  }
}

/** The destination must have a state that offers no escape. */
export function findMissingEscape(explorer: Explorer, destination: number): MissingEscape {
  explorer.explore(destination);
  const state = stateWithoutEscape(explorer);
  const { source, path } = findPathTo(explorer, state);
  const router = explorer.routerOf(state);
  return {
    source,
    destination,
    router,
    ...explorer.firmware.placeAt(router, explorer.addressWithoutEscape(state)),
    path: path.edges.map((edge) => describeMove(explorer, edge)),
  };
}

/** Finds a packet for each dependency. Between two escape channels, it may pass through states that are `isAdaptive`. */
export function* describeCycle(
  explorer: Explorer,
  cycle: readonly Dependency[],
  isAdaptive: (state: number) => boolean = () => false,
): Generator<Progress, CycleStep[]> {
  const steps: CycleStep[] = [];
  for (const [at, { from, to, destination }] of cycle.entries()) {
    explorer.explore(destination);
    const holders = upTo(explorer.stateCount).filter((state) => explorer.siteOf(state) === from);
    const isAskedFor = (state: number): boolean => explorer.siteOf(state) === to;
    steps.push(
      ...cycleSteps(explorer, shortestPath(explorer, holders, isAskedFor, isAdaptive, true)),
    );
    yield { stage: "going over dependencies", done: at + 1, total: cycle.length };
  }
  const first = steps.indexOf(minBy(steps, ({ router }) => router));
  return [...steps.slice(first), ...steps.slice(0, first)];
}
