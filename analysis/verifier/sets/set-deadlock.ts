/** Freedom from deadlock, from the cells. The explorer describes a cycle, given a destination for each dependency. */
import { type Diagram, EMPTY, Intractable } from "../../../support/index.js";
import { RouterSearch, downstream, ejectionsByTerminal } from "../../../topology/index.js";
import { type DeadlockVerdict, describeCycle, findMissingEscape } from "../deadlock/deadlock.js";
import { type Dependency, DependencyGraph } from "../deadlock/dependencies.js";
import { isOnEscape } from "../deadlock/escape-moves.js";
import type { Progress } from "../parallel.js";
import type { Explorer } from "../states/explorer.js";
import { orderCells } from "./cell-order.js";
import { type CellGraph, NOWHERE } from "./cells.js";

/** The most adaptive channels between two escape channels of a cycle that sets look for. */
const MOST_PASSED = 3;

export class SetDeadlock {
  /** An order of the cells that every packet follows, if there is one. */
  readonly order: Int32Array | undefined;
  private readonly provenBy: DeadlockVerdict["method"] | undefined;
  /** The packets that can be offered neither an escape channel nor delivery. */
  private readonly withoutEscape: Diagram = EMPTY;

  constructor(
    private readonly graph: CellGraph,
    private readonly explorer: Explorer,
  ) {
    const { isEscape } = explorer;
    this.order = orderCells(
      graph,
      isEscape.map(() => 1),
    );
    if (this.order) this.provenBy = "channel dependencies";
    else if (isEscape.includes(1)) {
      this.withoutEscape = this.findWithoutEscape();
      if (this.withoutEscape === EMPTY) this.order = orderCells(graph, isEscape);
      if (this.order) this.provenBy = "escape channels";
    }
    this.order ??= orderCells(
      graph,
      isEscape.map(() => 0),
    );
  }

  *conclude(delivers: boolean): Generator<Progress, DeadlockVerdict> {
    const { explorer, provenBy: method, withoutEscape } = this;
    // Duato's theorem needs the escape channels to lead every packet home.
    if (method) return { deadlockFree: delivers || method !== "escape channels" || null, method };
    if (explorer.isEscape.includes(1) && withoutEscape === EMPTY) {
      const isAdaptive = (state: number): boolean => !isOnEscape(explorer, state);
      const cycle = yield* describeCycle(explorer, this.escapeCycle(), isAdaptive);
      return { deadlockFree: false, method: "escape channels", cycle };
    }
    const cycle = this.shortestCycle(
      explorer.isEscape.map(() => 1),
      0,
    );
    if (!cycle) throw new Error("the cells have a cycle that the channels do not");
    const [lacking] = this.graph.space.destinationsOf(withoutEscape);
    return {
      deadlockFree: false,
      method: "channel dependencies",
      cycle: yield* describeCycle(explorer, cycle),
      ...(lacking !== undefined && { missingEscape: findMissingEscape(explorer, lacking) }),
    };
  }

  private findWithoutEscape(): Diagram {
    const { cells, moves, sets, startCount, cellCount } = this.graph;
    const { isEscape, classes } = this.explorer;
    let packets = EMPTY;
    for (let cell = startCount; cell < cellCount; cell++) {
      let hasEscape = false;
      for (let move = cells.firstMove[cell]; move < cells.endMove[cell]; move++)
        hasEscape ||= moves.site[move] === NOWHERE || isEscape[moves.site[move] % classes] === 1;
      if (!hasEscape) packets = sets.or(packets, cells.packets[cell]);
    }
    return packets;
  }

  /** The cells' cycle may be no packet's doing, so this looks for a true one, through ever more adaptive channels. */
  private escapeCycle(): Dependency[] {
    for (let passed = 0; passed <= MOST_PASSED; passed++) {
      const cycle = this.shortestCycle(this.explorer.isEscape, passed);
      if (cycle) return cycle;
    }
    throw new Intractable("the escape channels' dependencies may have a cycle");
  }

  /**
   * Calls `visit` for each dependency between channels whose classes `isCounted`, with at most `passed` others between
   * them. The packets that cause it are those that two sets have in common.
   */
  private forEachDependency(
    isCounted: Uint8Array,
    passed: number,
    visit: (from: number, to: number, packets: Diagram, others: Diagram) => void,
  ): void {
    const { cells, moves, hits, sets, startCount } = this.graph;
    const { classes } = this.explorer;
    const follow = (from: number, move: number, packets: Diagram, left: number): void => {
      for (let hit = moves.firstHit[move]; hit < moves.endHit[move]; hit++) {
        const next = hits.items[hit];
        const others = cells.packets[next];
        sets.spend(1);
        if (left < passed && !sets.meets(packets, others)) continue;
        for (let onward = cells.firstMove[next]; onward < cells.endMove[next]; onward++) {
          const to = moves.site[onward];
          if (to === NOWHERE) continue;
          if (isCounted[to % classes]) visit(from, to, packets, others);
          else if (left > 0) follow(from, onward, sets.and(packets, others), left - 1);
        }
      }
    };
    this.graph.forEachMove((cell, move) => {
      const from = moves.site[move];
      // Nothing in the network waits for an injection.
      if (cell >= startCount && from !== NOWHERE && isCounted[from % classes])
        follow(from, move, cells.packets[cell], passed);
    });
  }

  /** Each dependency has the nearest of the destinations that cause it. */
  private shortestCycle(isCounted: Uint8Array, passed: number): Dependency[] | undefined {
    const { sets, space } = this.graph;
    const { graph, classes } = this.explorer;
    const dependencies = new DependencyGraph(graph.inputPeer.length * classes);
    this.forEachDependency(isCounted, passed, (from, to) => dependencies.add(from, to, 0, 0));
    const cycle = dependencies.shortestCycle();
    if (!cycle) return undefined;
    const causes = new Map(cycle.map(({ from, to }) => [from, { to, packets: EMPTY }]));
    this.forEachDependency(isCounted, passed, (from, to, packets, others) => {
      const cause = causes.get(from);
      if (cause?.to === to) cause.packets = sets.or(cause.packets, sets.and(packets, others));
    });
    const search = new RouterSearch(downstream(graph));
    const ejections = ejectionsByTerminal(graph);
    return [...causes].map(([from, { to, packets }]) => {
      search.run([graph.inputRouter[Math.floor(to / classes)]]);
      let [destination, least] = [-1, Infinity];
      for (const terminal of space.destinationsOf(packets)) {
        // A terminal that cannot be reached is at −1, which this makes the furthest.
        const hops = search.hops[graph.outputRouter[ejections[terminal][0]]] >>> 0;
        if (hops < least) [destination, least] = [terminal, hops];
      }
      return { from, to, destination };
    });
  }
}
