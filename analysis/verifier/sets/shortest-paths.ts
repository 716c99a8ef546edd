/**
 * The shortest paths between all pairs, and whether every move leads nearer. A breadth-first search goes back from 32
 * destinations at once, with a bit for each. Where the network is a Cartesian product, as a mesh, a torus or a hypercube is,
 * a distance is the sum of those in each dimension, so only one line of routers in each is searched.
 */
import {
  type Diagram,
  EMPTY,
  IntList,
  Intractable,
  groupBy,
  onesIn,
  sum,
  sumBy,
  upTo,
} from "../../../support/index.js";
import {
  type Adjacency,
  adjacencyFrom,
  computeStrides,
  ejectionsByTerminal,
  terminalPeer,
  upstream,
} from "../../../topology/index.js";
import type { Progress } from "../parallel.js";
import { type CellGraph, NOWHERE } from "./cells.js";

export interface ShortestPaths {
  readonly diameter: number;
  readonly meanDistance: number;
  /** Some of the packets that can make a move which leads no nearer. It is empty only if none can. */
  readonly straying: Diagram;
}

/** The terminals that receive at the same nodes. */
interface Target {
  readonly nodes: readonly number[];
  readonly terminals: readonly number[];
}

/** The network, or one dimension of it. */
interface Factor {
  /** Against the channels. */
  readonly adjacency: Adjacency;
  readonly targets: readonly Target[];
  /** By node, the terminals that send there. */
  readonly senders: Int32Array;
  /** By terminal, the node where it sends, or −1. A terminal makes no pair with itself. */
  readonly homes: ArrayLike<number>;
  /** An edge and then a set of packets, for each move. */
  readonly uses: IntList;
}

const BLOCK = 32;

class FactorSearch {
  pairs = 0;
  distances = 0;
  diameter = 0;
  /** By edge, the block's targets to which it leads nearer. */
  private readonly nearer: Int32Array;
  /** By node, the targets that it has been reached from: so far, at the latest distance, and at the next. */
  private readonly seen: Int32Array;
  private readonly latest: Int32Array;
  private readonly coming: Int32Array;
  /** By node, the targets that have a terminal which sends there. */
  private readonly own: Int32Array;
  private readonly queues: Int32Array[];

  constructor(private readonly factor: Factor) {
    const byNode = (): Int32Array => new Int32Array(factor.senders.length);
    [this.seen, this.latest, this.coming, this.own, ...this.queues] = upTo(6).map(byNode);
    this.nearer = new Int32Array(factor.adjacency.next.length);
  }

  search(block: readonly Target[]): void {
    const { seen, latest, coming, nearer, own } = this;
    const { adjacency, homes, senders } = this.factor;
    const { first, next } = adjacency;
    let [active, following] = this.queues;
    let count = 0;
    for (const array of [seen, nearer, own]) array.fill(0);
    block.forEach(({ nodes, terminals }, bit) => {
      for (const node of nodes) {
        if (coming[node] === 0) active[count++] = node;
        coming[node] |= 1 << bit;
      }
      for (const terminal of terminals) if (homes[terminal] >= 0) own[homes[terminal]] |= 1 << bit;
    });
    const { length } = block[0].terminals;
    const size = block.every(({ terminals }) => terminals.length === length) ? length : 0;
    for (let distance = 0; count > 0; distance++) {
      let pairs = 0;
      for (let at = 0; at < count; at++) {
        const node = active[at];
        const mask = (latest[node] = coming[node]);
        seen[node] |= mask;
        coming[node] = 0;
        if (senders[node] === 0) continue;
        const isPlain = size > 0 && (mask & own[node]) === 0;
        pairs += isPlain ? senders[node] * size * onesIn(mask) : this.pairsAt(node, mask, block);
      }
      this.pairs += pairs;
      this.distances += pairs * distance;
      if (pairs > 0) this.diameter = Math.max(this.diameter, distance);
      let found = 0;
      for (let at = 0; at < count; at++) {
        const node = active[at];
        for (let edge = first[node], end = first[node + 1]; edge < end; edge++) {
          const before = next[edge];
          const mask = before < 0 ? 0 : latest[node] & ~seen[before];
          if (mask === 0) continue;
          nearer[edge] |= mask;
          if (coming[before] === 0) following[found++] = before;
          coming[before] |= mask;
        }
      }
      [active, following, count] = [following, active, found];
    }
  }

  /** Some packets for the block that was searched last, which take an edge that leads no nearer. */
  straying(block: readonly Target[], { sets, space }: CellGraph): Diagram {
    const { items, length } = this.factor.uses;
    const each = block.map(({ terminals }) => space.toAny(terminals));
    const others = new Map<number, Diagram>();
    let latest = -1;
    let further: Diagram | undefined;
    for (let at = 0; at < length; at += 2) {
      const mask = this.nearer[items[at]];
      if (mask === -1) continue;
      if (mask !== latest) further = others.get((latest = mask));
      if (further === undefined) {
        further = each.reduce(
          (all, set, bit) => ((mask >>> bit) & 1 ? all : sets.or(all, set)),
          EMPTY,
        );
        others.set(mask, further);
      }
      if (sets.meets(items[at + 1], further)) return sets.and(items[at + 1], further);
    }
    return EMPTY;
  }

  private pairsAt(node: number, mask: number, block: readonly Target[]): number {
    const { senders, homes } = this.factor;
    let pairs = 0;
    for (let rest = mask; rest !== 0; rest &= rest - 1) {
      const { terminals } = block[31 - Math.clz32(rest & -rest)];
      pairs += senders[node] * terminals.length;
      if (this.own[node] & rest & -rest)
        for (const terminal of terminals) if (homes[terminal] === node) pairs--;
    }
    return pairs;
  }
}

function wholeNetwork({ space }: CellGraph): Factor {
  const { graph, injections, receivers } = space.ends;
  const homes = new Int32Array(graph.terminals).fill(-1);
  const senders = new Int32Array(graph.routers);
  for (const input of injections) {
    const terminal = terminalPeer(graph.inputPeer[input]);
    const router = graph.inputRouter[input];
    if (homes[terminal] < 0) senders[(homes[terminal] = router)]++;
    if (homes[terminal] !== router) throw new Intractable("a terminal sends at several routers");
  }
  const routers = ejectionsByTerminal(graph).map((outputs) =>
    outputs.map((output) => graph.outputRouter[output]),
  );
  const keyOf = (terminal: number): number | string =>
    routers[terminal].length === 1 ? routers[terminal][0] : routers[terminal].join();
  const targets = [...groupBy(receivers, keyOf).values()].map((terminals) => ({
    nodes: routers[terminals[0]],
    terminals,
  }));
  return { adjacency: upstream(graph), targets, senders, homes, uses: new IntList() };
}

/** The routers' numbers as digits, with the places that lead to each place in each dimension. */
class Product {
  private readonly strides: number[];
  readonly lines: number[][][];

  constructor(
    private readonly whole: Factor,
    readonly radices: readonly number[],
  ) {
    const strides = (this.strides = computeStrides(radices));
    const { first, next } = whole.adjacency;
    this.lines = radices.map((radix, i) =>
      upTo(radix).map((place) => {
        const router = place * strides[i];
        const places = [...new Set(next.subarray(first[router], first[router + 1]))].map(
          (other) => other / strides[i],
        );
        return places.filter(
          (other) => Number.isInteger(other) && other >= 0 && other < radix && other !== place,
        );
      }),
    );
  }

  /** Whether each router has just the neighbours that the lines give it, and all have as many terminals, which send where they receive. */
  holds(): boolean {
    const { whole, strides, lines } = this;
    const {
      adjacency: { first, next },
      senders,
      targets,
      homes,
    } = whole;
    const isAlike = ({ nodes, terminals }: Target): boolean =>
      nodes.length === 1 &&
      terminals.length === senders[0] &&
      terminals.every((terminal) => homes[terminal] === nodes[0]);
    if (targets.length !== senders.length || !targets.every(isAlike)) return false;
    const leadsTo = new Int32Array(senders.length).fill(-1);
    for (let router = 0; router < senders.length; router++) {
      let unexplained = 0;
      for (let edge = first[router]; edge < first[router + 1]; edge++) {
        if (next[edge] < 0 || leadsTo[next[edge]] === router) continue;
        leadsTo[next[edge]] = router;
        unexplained++;
      }
      for (let i = 0; i < lines.length; i++) {
        const place = this.digit(router, i);
        for (const other of lines[i][place])
          if (leadsTo[router + (other - place) * strides[i]] !== router) return false;
        unexplained -= lines[i][place].length;
      }
      if (unexplained !== 0 || senders[router] !== senders[0]) return false;
    }
    return true;
  }

  factors(): Factor[] {
    const { adjacency, targets, uses } = this.whole;
    const factors = this.lines.map((line, i): Factor => {
      const byPlace = line.map((): number[] => []);
      for (const { nodes, terminals } of targets)
        byPlace[this.digit(nodes[0], i)].push(...terminals);
      return {
        adjacency: adjacencyFrom(line),
        targets: byPlace.map((terminals, place) => ({ nodes: [place], terminals })),
        senders: new Int32Array(line.length).fill(byPlace[0].length),
        homes: [],
        uses: new IntList(),
      };
    });
    const { first, next } = adjacency;
    const routerOf = new Int32Array(next.length);
    for (let router = 0; router < targets.length; router++)
      routerOf.fill(router, first[router], first[router + 1]);
    for (let at = 0; at < uses.length; at += 2) {
      const from = next[uses.items[at]];
      const to = routerOf[uses.items[at]];
      const i = this.dimensionBetween(from, to);
      const place = this.digit(to, i);
      factors[i].uses.push(
        factors[i].adjacency.first[place] + this.lines[i][place].indexOf(this.digit(from, i)),
      );
      factors[i].uses.push(uses.items[at + 1]);
    }
    return factors;
  }

  private digit(router: number, i: number): number {
    return Math.floor(router / this.strides[i]) % this.radices[i];
  }

  /** For two routers that differ in one digit. */
  private dimensionBetween(one: number, other: number): number {
    const apart = Math.abs(one - other);
    let i = 0;
    while (apart >= this.strides[i + 1]) i++;
    return i;
  }
}

/** `radices` are a guess at the network's dimensions, which is checked. */
export function* findShortestPaths(
  cells: CellGraph,
  radices: readonly number[] = [],
): Generator<Progress, ShortestPaths> {
  const whole = wholeNetwork(cells);
  const { classes } = cells.wiring;
  cells.forEachMove((cell, move) => {
    const site = cells.moves.site[move];
    if (cell < cells.startCount || site === NOWHERE) return;
    whole.uses.push((site / classes) | 0);
    whole.uses.push(cells.cells.packets[cell]);
  });
  const fits = radices.length > 1 && computeStrides(radices).at(-1) === whole.senders.length;
  const product = fits ? new Product(whole, radices) : undefined;
  if (product?.holds()) {
    const terminals = sum(whole.senders);
    const { searches, straying } = yield* searchAll(product.factors(), cells);
    if (searches.every(({ pairs }) => pairs === terminals ** 2)) {
      const meanDistance =
        sumBy(searches, ({ distances }) => distances) / (terminals ** 2 - terminals);
      return { diameter: sumBy(searches, ({ diameter }) => diameter), meanDistance, straying };
    }
  }
  const {
    searches: [{ diameter, distances, pairs }],
    straying,
  } = yield* searchAll([whole], cells);
  return { diameter, meanDistance: distances / Math.max(1, pairs), straying };
}

function* searchAll(
  factors: readonly Factor[],
  cells: CellGraph,
): Generator<Progress, { searches: FactorSearch[]; straying: Diagram }> {
  const searches = factors.map((factor) => new FactorSearch(factor));
  let straying = EMPTY;
  for (const [at, { targets }] of factors.entries()) {
    for (let done = 0; done < targets.length; done += BLOCK) {
      const block = targets.slice(done, done + BLOCK);
      searches[at].search(block);
      straying ||= searches[at].straying(block, cells);
      yield { stage: "finding shortest paths", done: done + block.length, total: targets.length };
    }
  }
  return { searches, straying };
}
