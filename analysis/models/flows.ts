/**
 * Where the real firmware sends the traffic, for a model to follow at any load. A *state* is an input and
 * a header, as in the verifier. A *move* is a decision that a state can come to. A *turn* is an input and the
 * outputs that are offered, which the moves of many destinations share.
 */
import { Undecidable } from "../../emulator/index.js";
import { DEAD_END, type Shares, sharesAmongWorking } from "../../network/index.js";
import { IntList, grouped, upTo } from "../../support/index.js";
import { reserveRows } from "../verifier/states/columns.js";
import { Explorer } from "../verifier/states/explorer.js";
import { Ordering } from "../verifier/states/ordering.js";
import { Mark, NO_STATE } from "../verifier/states/state-graph.js";
import { TupleSet } from "../verifier/states/tuple-set.js";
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

/** The decisions that one destination's states can come to, each with its weight and the edges of its candidates. */
class Offers {
  readonly edges = new IntList();
  /** By offer, its first place in `edges`; and by state, its first offer. Each list ends with the count of all. */
  readonly firstEdge = new IntList();
  readonly firstOffer = new IntList();
  readonly weights: number[] = [];

  clear(): void {
    this.edges.length = this.firstEdge.length = this.firstOffer.length = 0;
  }

  /** States come in order. */
  readonly add = (state: number, rank: number, edge: number, weight: number): void => {
    if (rank === 0) {
      while (this.firstOffer.length <= state) this.firstOffer.push(this.firstEdge.length);
      this.weights[this.firstEdge.length] = weight;
      this.firstEdge.push(this.edges.length);
    }
    this.edges.push(edge);
  };

  close(states: number): void {
    while (this.firstOffer.length <= states) this.firstOffer.push(this.firstEdge.length);
    this.firstEdge.push(this.edges.length);
  }
}

/** A turn, and for each of its outputs, the rank of the candidate that leads there. */
interface Ranking {
  readonly turn: number;
  readonly ranks: readonly number[];
}

const followed = new WeakMap<object, Flows | string>();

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
    source: new Int32Array(0),
    input: new Int32Array(0),
    destination: new Int32Array(0),
    share: new Float64Array(0),
  };
  moveCount = 0;
  startCount = 0;
  stateCount = DELIVERED + 1;
  private readonly turnByKey = new Map<string, number>();
  /** Numbers the lists of candidates: each is an input or a shorter list, and one more candidate. */
  private readonly lists = new TupleSet(1);
  private readonly candidate = new Int32Array(1);
  private readonly rankings: (Ranking | undefined)[] = [];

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

  /** Returns the reason if the firmware cannot be followed. Subjects that have the same `routes` are followed once. */
  static of(subject: Modelled): Flows | string {
    const { routes = subject } = subject;
    const flows = followed.get(routes) ?? Flows.follow(subject);
    followed.set(routes, flows);
    return flows;
  }

  private static follow(subject: Modelled): Flows | string {
    const { image, topology, settings } = subject;
    const flows = new Flows(subject);
    const explorer = new Explorer(image, topology, settings);
    const ordering = new Ordering(explorer);
    const offers = new Offers();
    explorer.onCandidate = offers.add;
    try {
      for (let destination = 0; destination < topology.terminals; destination++) {
        offers.clear();
        explorer.explore(destination);
        offers.close(explorer.stateCount);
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
  private add(explorer: Explorer, ordering: Ordering, offers: Offers): boolean {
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
      this.starts.source[at] = source;
      this.starts.input[at] = explorer.inputOf(state);
      this.starts.destination[at] = destination;
      this.starts.share[at] = share;
    }
    const [firstOffer, firstEdge, edges] = [
      offers.firstOffer.items,
      offers.firstEdge.items,
      offers.edges.items,
    ];
    for (let at = stateCount - 1; at >= 0; at--) {
      const state = ordering.table.order[at];
      const number = numbers[state];
      numbers[state] = -1;
      if (number === 0) continue;
      const faults = (explorer.states.marks[state] & Mark.Faults) !== 0;
      if (faults && explorer.explain(state, 0).kind !== DEAD_END) return false;
      for (let offer = firstOffer[state]; offer < firstOffer[state + 1]; offer++) {
        const first = firstEdge[offer];
        const { turn, ranks } = this.findRanking(
          explorer,
          explorer.inputOf(state),
          edges,
          first,
          firstEdge[offer + 1],
        );
        const move = this.moveCount++;
        if (move === this.moves.state.length) reserveRows(this.moves, move + 1);
        this.moves.state[move] = number;
        this.moves.turn[move] = turn;
        this.moves.weight[move] = offers.weights[offer];
        for (const rank of ranks) {
          const target = numberOf(explorer.edges.target[edges[first + rank]]);
          if (target < 0) return false;
          this.targets.push(target);
        }
      }
    }
    return true;
  }

  /** For the candidates whose edges are in `edges`, from `first` up to `end`. */
  private findRanking(
    explorer: Explorer,
    input: number,
    edges: Int32Array,
    first: number,
    end: number,
  ): Ranking {
    const { output, target } = explorer.edges;
    let list = ~input;
    for (let at = first; at < end; at++) {
      this.candidate[0] =
        2 * output[edges[at]] + Number(end - first > 1 && isPreferred(explorer, target[edges[at]]));
      list = this.lists.add(list, this.candidate, 0);
    }
    while (this.rankings.length <= list) this.rankings.push(undefined);
    return (this.rankings[list] ??= this.rank(explorer, input, edges.subarray(first, end)));
  }

  private rank(explorer: Explorer, input: number, edges: Int32Array): Ranking {
    const outputOf = (rank: number): number => explorer.edges.output[edges[rank]];
    const prefers = (rank: number): boolean =>
      isPreferred(explorer, explorer.edges.target[edges[rank]]);
    if (edges.length === 1)
      return {
        turn: this.turns.push({ input, outputs: [outputOf(0)], preferred: 1 }) - 1,
        ranks: FIRST_ALONE,
      };
    const ranks = upTo(edges.length)
      .sort((a, b) => Number(prefers(b)) - Number(prefers(a)))
      .filter((rank, at, all) => all.findIndex((each) => outputOf(each) === outputOf(rank)) === at);
    const preferred = ranks.filter(prefers).length || ranks.length;
    const outputs = ranks.map(outputOf);
    const key = `${input} ${preferred} ${outputs.join()}`;
    const turn = this.turnByKey.get(key) ?? this.turns.push({ input, outputs, preferred }) - 1;
    this.turnByKey.set(key, turn);
    return { turn, ranks };
  }
}

const FIRST_ALONE = [0];

function isPreferred(explorer: Explorer, target: number): boolean {
  return target === NO_STATE || !explorer.isInEscapeClass(target);
}
