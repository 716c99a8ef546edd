import { IntList } from "../../../support/index.js";
import { TupleSet } from "../states/tuple-set.js";

/** A packet for `destination` that holds the site `from` can wait for the site `to`. */
export interface Dependency {
  readonly from: number;
  readonly to: number;
  readonly destination: number;
}

/** A graph as plain data, with its dependencies in the order that they were first added. */
export interface DependencyPart {
  /** Each dependency's `from` and `to`. */
  readonly sites: Int32Array;
  readonly destinations: Int32Array;
  readonly lengths: Int32Array;
}

/** Steps allowed for making sure that no cycle is shorter than the best so far. */
const MOST_STEPS = 2 ** 28;

export class DependencyGraph {
  private readonly pairs = new TupleSet(1);
  private readonly destinations = new IntList();
  private readonly lengths = new IntList();
  private readonly word = new Int32Array(1);
  private latest = -1;

  constructor(private readonly sites: number) {}

  /** Of the packets that cause a dependency, the one with the shortest route is kept as its example. */
  add(from: number, to: number, destination: number, routeLength: number): void {
    const { destinations, lengths } = this;
    const pair = (this.latest = this.findOrAddPair(from, to));
    if (pair === lengths.length) {
      destinations.push(destination);
      lengths.push(routeLength);
    } else if (routeLength < lengths.items[pair]) {
      destinations.items[pair] = destination;
      lengths.items[pair] = routeLength;
    }
  }

  part(): DependencyPart {
    const { size } = this.pairs;
    return {
      sites: this.pairs.data.slice(0, 2 * size),
      destinations: this.destinations.items.slice(0, size),
      lengths: this.lengths.items.slice(0, size),
    };
  }

  merge({ sites, destinations, lengths }: DependencyPart): void {
    for (let pair = 0; pair < lengths.length; pair++)
      this.add(sites[2 * pair], sites[2 * pair + 1], destinations[pair], lengths[pair]);
  }

  shortestCycle(): Dependency[] | undefined {
    const { data } = this.pairs;
    const [outgoing, incoming] = [this.groupedBy(0), this.groupedBy(1)];
    const isGone = new Uint8Array(this.sites);
    const degrees = [outgoing, incoming].map(({ first }) =>
      first.map((start, site) => first[site + 1] - start),
    );
    /** Removes a site, and then each that is left with no way in or no way out, and so is on no cycle. */
    const remove = (site: number): void => {
      const pending = [site];
      for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
        if (isGone[next]) continue;
        isGone[next] = 1;
        for (const [side, { first, pairs }] of [outgoing, incoming].entries()) {
          for (let at = first[next]; at < first[next + 1]; at++) {
            const other = data[2 * pairs[at] + 1 - side];
            if (--degrees[1 - side][other] === 0) pending.push(other);
          }
        }
      }
    };
    for (let site = 0; site < this.sites; site++)
      if (degrees[0][site] === 0 || degrees[1][site] === 0) remove(site);

    let best: number[] | undefined;
    const work = { steps: 0 };
    for (let site = 0; site < this.sites && !(best && work.steps > MOST_STEPS); site++) {
      if (isGone[site]) continue;
      best =
        this.cycleThrough(site, (best?.length ?? Infinity) - 1, outgoing, isGone, work) ?? best;
      remove(site);
    }
    return best?.map((pair) => ({
      from: data[2 * pair],
      to: data[2 * pair + 1],
      destination: this.destinations.items[pair],
    }));
  }

  /** Destinations cause much the same dependencies in much the same order, so a guess saves most of the hashing. */
  private findOrAddPair(from: number, to: number): number {
    const { data, size } = this.pairs;
    const guess = this.latest + 1;
    if (guess < size && data[2 * guess] === from && data[2 * guess + 1] === to) return guess;
    this.word[0] = to;
    return this.pairs.add(from, this.word, 0);
  }

  /** The pairs of a shortest cycle through `site`, if it has at most `longest`. */
  private cycleThrough(
    site: number,
    longest: number,
    { first, pairs }: Groups,
    isGone: Uint8Array,
    work: { steps: number },
  ): number[] | undefined {
    const { data } = this.pairs;
    const reachedBy = new Map<number, number>();
    for (let length = 1, frontier = [site]; length <= longest && frontier.length > 0; length++) {
      const following: number[] = [];
      for (const from of frontier) {
        work.steps += 8 * (first[from + 1] - first[from]);
        for (let at = first[from]; at < first[from + 1]; at++) {
          const to = data[2 * pairs[at] + 1];
          if (isGone[to] || reachedBy.has(to)) continue;
          reachedBy.set(to, pairs[at]);
          following.push(to);
        }
      }
      if (reachedBy.has(site)) break;
      frontier = following;
    }
    const cycle: number[] = [];
    for (let pair = reachedBy.get(site); pair !== undefined; pair = reachedBy.get(data[2 * pair])) {
      cycle.push(pair);
      if (data[2 * pair] === site) break;
    }
    return cycle.length > 0 ? cycle.reverse() : undefined;
  }

  /** The pairs, sorted by one of their two sites. */
  private groupedBy(end: 0 | 1): Groups {
    const { data, size } = this.pairs;
    const first = new Int32Array(this.sites + 1);
    for (let pair = 0; pair < size; pair++) first[data[2 * pair + end] + 1]++;
    for (let site = 0; site < this.sites; site++) first[site + 1] += first[site];
    const filled = first.slice();
    const pairs = new Int32Array(size);
    for (let pair = 0; pair < size; pair++) pairs[filled[data[2 * pair + end]]++] = pair;
    return { first, pairs };
  }
}

interface Groups {
  readonly first: Int32Array;
  readonly pairs: Int32Array;
}
