/**
 * Where the real firmware sends the traffic, for a model to follow at any load. A *state* is an input and
 * a header, as in the verifier. A *move* is a decision that a state can come to. A *turn* is an input and the
 * outputs that are offered, which the moves of many destinations share.
 */
import { Undecidable } from "../../emulator/index.js";
import { DEAD_END, type Shares, sharesAmongWorking } from "../../network/index.js";
import { IntList, grouped } from "../../support/index.js";
import { reserveRows } from "../verifier/states/columns.js";
import { Explorer } from "../verifier/states/explorer.js";
import { Ordering } from "../verifier/states/ordering.js";
import { Mark, NO_STATE } from "../verifier/states/state-graph.js";
import type { Modelled } from "./model.js";

/** Following this many edges takes a few seconds. */
const MOST_TARGETS = 2 ** 22;
/** The state of every packet that has arrived. */
export const DELIVERED = 0;
const UNDELIVERED = "it needs firmware that delivers every packet; see flitwork verify";

export interface Turn {
  readonly input: number;
  /** In the firmware's order, with escapes last. */
  readonly outputs: readonly number[];
  /** How many of them are not escapes. */
  readonly preferred: number;
}

interface Offer {
  readonly weight: number;
  readonly edges: number[];
}

export class Flows {
  readonly turns: Turn[] = [];
  /** Moves are in topological order. A state's weights sum to less than 1 where failures leave no way on. */
  readonly moves = {
    state: new Int32Array(0),
    turn: new Int32Array(0),
    weight: new Float64Array(0),
  };
  /** For each move in turn, the state that each of its outputs leads to. */
  readonly targets = new IntList();
  /** A share is in packets per cycle, at a load of 1. */
  readonly starts = {
    state: new Int32Array(0),
    input: new Int32Array(0),
    destination: new Int32Array(0),
    share: new Float64Array(0),
  };
  moveCount = 0;
  startCount = 0;
  stateCount = DELIVERED + 1;
  private readonly turnByKey = new Map<number | string, number>();

  /** The working terminals, and the packets that they create in a cycle at a load of 1. */
  readonly terminals: number;
  readonly offered: number;
  private readonly shares: Shares;

  private constructor(subject: Modelled) {
    const { shares, settings, topology } = subject;
    const failed = settings.outages?.terminals;
    this.terminals = settings.outages?.workingTerminals ?? topology.terminals;
    this.offered = this.terminals;
    this.shares = shares;
    if (!failed?.includes(1)) return;
    this.shares = sharesAmongWorking(shares, failed);
    this.offered = 0;
    for (let source = 0; source < failed.length; source++) {
      for (let destination = 0; !failed[source] && destination < failed.length; destination++)
        this.offered += shares(source, destination);
    }
  }

  /** Returns the reason if the firmware cannot be followed. */
  static of(subject: Modelled): Flows | string {
    const { image, topology, settings } = subject;
    const flows = new Flows(subject);
    const explorer = new Explorer(image, topology, settings);
    const ordering = new Ordering(explorer);
    let offers: Offer[][] = [];
    explorer.onCandidate = (state, rank, edge, weight) => {
      if (rank === 0) (offers[state] ??= []).push({ weight, edges: [] });
      offers[state].at(-1)?.edges.push(edge);
    };
    try {
      for (let destination = 0; destination < topology.terminals; destination++) {
        offers = [];
        explorer.explore(destination);
        ordering.update();
        if (!flows.add(explorer, ordering, offers)) return UNDELIVERED;
        const work = Math.max(flows.targets.length, explorer.executions / 2);
        if ((work * topology.terminals) / (destination + 1) > MOST_TARGETS)
          return `it needs a smaller network, as this one's routes take more than ${grouped(MOST_TARGETS)} steps to follow`;
      }
    } catch (error) {
      if (!(error instanceof Undecidable)) throw error;
      return `it needs firmware that can be followed, but ${error.message}`;
    }
    return flows;
  }

  /** Adds the destination that was explored last. Returns whether its traffic is delivered. */
  private add(explorer: Explorer, ordering: Ordering, offers: readonly Offer[][]): boolean {
    const { stateCount, destination } = explorer;
    // States are numbered as traffic reaches them, and -1 once they have been left.
    const numbers = new Int32Array(stateCount);
    const numberOf = (state: number): number =>
      state === NO_STATE ? DELIVERED : (numbers[state] ||= this.stateCount++);
    reserveRows(this.starts, this.startCount + explorer.startCount);
    for (let start = 0; start < explorer.startCount; start++) {
      const state = explorer.starts.state[start];
      const source = explorer.starts.source[start];
      const share = explorer.starts.weight[start] * this.shares(source, destination);
      if (share === 0) continue;
      if (state === NO_STATE) return false;
      const at = this.startCount++;
      this.starts.state[at] = numberOf(state);
      this.starts.input[at] = explorer.inputOf(state);
      this.starts.destination[at] = destination;
      this.starts.share[at] = share;
    }
    for (let at = stateCount - 1; at >= 0; at--) {
      const state = ordering.table.order[at];
      const number = numbers[state];
      numbers[state] = -1;
      if (number === 0) continue;
      const faults = (explorer.states.marks[state] & Mark.Faults) !== 0;
      if (faults && explorer.explain(state, 0).kind !== DEAD_END) return false;
      for (const { weight, edges } of offers.at(state) ?? []) {
        const [turn, ranked] = this.findOrAddTurn(explorer, explorer.inputOf(state), edges);
        const move = this.moveCount++;
        if (move === this.moves.state.length) reserveRows(this.moves, move + 1);
        this.moves.state[move] = number;
        this.moves.turn[move] = turn;
        this.moves.weight[move] = weight;
        for (const edge of ranked) {
          const target = numberOf(explorer.edges.target[edge]);
          if (target < 0) return false;
          this.targets.push(target);
        }
      }
    }
    return true;
  }

  /** Returns the turn's number, and the edge for each of its outputs. */
  private findOrAddTurn(explorer: Explorer, input: number, edges: number[]): [number, number[]] {
    const { output, target } = explorer.edges;
    let [ranked, preferred] = [edges, 1];
    let key: number | string = input * explorer.graph.outputPeer.length + output[edges[0]];
    if (edges.length > 1) {
      const isPreferred = (edge: number): boolean =>
        target[edge] === NO_STATE || !explorer.isInEscapeClass(target[edge]);
      ranked = edges
        .toSorted((a, b) => Number(isPreferred(b)) - Number(isPreferred(a)))
        .filter((edge, at, all) => all.findIndex((each) => output[each] === output[edge]) === at);
      preferred = ranked.filter(isPreferred).length || ranked.length;
      key = `${input} ${preferred} ${ranked.map((edge) => output[edge]).join()}`;
    }
    let turn = this.turnByKey.get(key);
    if (turn === undefined) {
      turn = this.turns.push({ input, outputs: ranked.map((edge) => output[edge]), preferred }) - 1;
      this.turnByKey.set(key, turn);
    }
    return [turn, ranked];
  }
}
