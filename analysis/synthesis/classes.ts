/**
 * Gives routes their classes. Each class puts the arcs in an order, and a packet that turns back against that order
 * moves on to the next class, so no class has a cycle. Compare Kawano et al., "ACRO: assignment of channels in reverse
 * order to make arbitrary routing deadlock-free". An order is found as in Eades, Lin and Smyth, "A fast and effective
 * heuristic for the feedback arc set problem".
 */
import { IntList, sum, upTo } from "../../support/index.js";
import { type Arc, type Arcs, NONE } from "./arcs.js";
import { type Routes, forEachLabel } from "./intervals.js";

/** A packet that came by `from` in `inclass` leaves by `to` in the next class. */
export interface Step {
  readonly inclass: number;
  readonly from: Arc;
  readonly to: Arc;
}

export interface Classes {
  readonly count: number;
  readonly steps: readonly Step[];
}

export const ONE_CLASS: Classes = { count: 1, steps: [] };

/** For each arc, the arcs that packets turn into from it, each with the cost of changing class there. */
type Turns = Map<number, number>[];
/** For each label, the routers at which its packets enter a class as they leave. */
type Entries = readonly ArrayLike<number>[];

/** Breaking cycles by cost takes time with the square of the arcs. */
const MOST_ARCS_WEIGHED = 2 ** 13;

/** The arcs that go up, from the leaves to the root, and then those that go down. */
export function upDownOrder(arcs: Arcs, ranks: Int32Array): number[] {
  const key = ({ from, to }: Arc): number =>
    ranks[to] < ranks[from] ? -1 - ranks[from] : ranks[from];
  return arcs.all.toSorted((a, b) => key(a) - key(b)).map(({ id }) => id);
}

/** A change of class costs more the farther its packets still have to go. */
function weighTurns(arcs: Arcs, routes: Routes, entries: Entries): Turns {
  const { ends, all } = arcs;
  const turns: Turns = all.map(() => new Map<number, number>());
  const seenAt = new Int32Array(all.length).fill(NONE);
  const hopsLeft = new Int32Array(all.length);
  const path = new Int32Array(all.length);
  const costs = Float64Array.from(upTo(arcs.routers + 1), (hops) => hops ** 4);
  // Most labels turn as the one before did, so each arc's latest turn is kept outside the maps.
  const latest = new Int32Array(all.length).fill(NONE);
  const latestCost = new Float64Array(all.length);
  const changeTurn = (id: number, next: number): void => {
    if (latest[id] !== NONE) turns[id].set(latest[id], latestCost[id]);
    latest[id] = next;
    latestCost[id] = turns[id].get(next) ?? 0;
  };
  forEachLabel(routes, (label, arcAt) => {
    const routers = entries[label];
    for (let entry = 0; entry < routers.length; entry++) {
      let length = 0;
      let next = arcAt[routers[entry]];
      for (; next !== NONE && seenAt[next] !== label; next = arcAt[ends[next]])
        path[length++] = next;
      for (; length > 0; next = path[length]) {
        const id = path[--length];
        seenAt[id] = label;
        hopsLeft[id] = next === NONE ? 0 : hopsLeft[next] + 1;
        if (next === NONE) continue;
        if (latest[id] !== next) changeTurn(id, next);
        latestCost[id] += costs[hopsLeft[id]];
      }
    }
  });
  for (const { id } of all) changeTurn(id, NONE);
  return turns;
}

/** Orders the arcs. A cycle is broken at the least cost if `weighs`, or else at its first arc in `usual`. */
function placesFor(turns: Turns, usual: readonly number[], weighs: boolean): Int32Array {
  const into: Turns = turns.map(() => new Map<number, number>());
  turns.forEach((nexts, id) => nexts.forEach((harm, next) => into[next].set(id, harm)));
  const sides = [into, turns];
  const counts = sides.map((side) => Int32Array.from(side, ({ size }) => size));
  const [harmIn, harmOut] = sides.map((side) =>
    Float64Array.from(side, (each) => sum([...each.values()])),
  );
  const places = new Int32Array(turns.length).fill(NONE);
  const isFree = (id: number): boolean => counts[0][id] === 0 || counts[1][id] === 0;
  const free = usual.filter(isFree);
  let cursor = 0;
  const breaker = (): number => {
    while (places[usual[cursor]] !== NONE) cursor++;
    let best = usual[cursor];
    for (let id = 0; weighs && id < places.length; id++)
      if (places[id] === NONE && harmIn[id] * harmOut[best] < harmIn[best] * harmOut[id]) best = id;
    return best;
  };
  for (let low = 0, high = turns.length - 1; low <= high;) {
    const id = free.pop() ?? breaker();
    if (places[id] !== NONE) continue;
    places[id] = counts[1][id] === 0 ? high-- : low++;
    [harmIn, harmOut].forEach((harms, side) => {
      for (const [other, harm] of sides[1 - side][id]) {
        harms[other] -= harm;
        if (--counts[side][other] === 0) free.push(other);
      }
    });
  }
  return places;
}

/** The fewest classes that any of a few ways finds, if that is at most `most`. */
export function assignClasses(
  arcs: Arcs,
  routes: Routes,
  usual: readonly number[],
  most: number,
): Classes | undefined {
  const sources = Int32Array.from(arcs.sources);
  const injected: Entries = routes.destinations.map(() => sources);
  const firstTurns = weighTurns(arcs, routes, injected);
  const attempt = (firstWeighed: number, limit: number): Classes | undefined => {
    const steps: Step[] = [];
    let entries: Entries = injected;
    for (let inclass = 0; inclass < limit; inclass++) {
      const turns = inclass === 0 ? firstTurns : weighTurns(arcs, routes, entries);
      const places = placesFor(turns, usual, inclass >= firstWeighed);
      const before = steps.length;
      turns.forEach((nexts, id) => {
        for (const next of nexts.keys())
          if (places[next] < places[id])
            steps.push({ inclass, from: arcs.all[id], to: arcs.all[next] });
      });
      if (steps.length === before) return { count: inclass + 1, steps };
      if (inclass + 1 < limit) entries = steppedInto(arcs, routes, entries, places);
    }
    return undefined;
  };
  let best: Classes | undefined;
  for (const firstWeighed of arcs.all.length > MOST_ARCS_WEIGHED ? [most] : [most, 0, 1])
    if (!best || best.count > 2) best = attempt(firstWeighed, best ? best.count - 1 : most) ?? best;
  return best;
}

function steppedInto(
  { ends }: Arcs,
  routes: Routes,
  entries: Entries,
  places: Int32Array,
): Entries {
  const seenAt = new Int32Array(places.length).fill(NONE);
  const foundAt = new Int32Array(places.length).fill(NONE);
  const found = new IntList();
  const stepped: Int32Array[] = [];
  forEachLabel(routes, (label, arcAt) => {
    const routers = entries[label];
    found.length = 0;
    for (let entry = 0; entry < routers.length; entry++) {
      for (let id = arcAt[routers[entry]]; id !== NONE && seenAt[id] !== label;) {
        seenAt[id] = label;
        const next = arcAt[ends[id]];
        if (next === NONE || places[next] > places[id]) id = next;
        else if (foundAt[next] !== label) {
          foundAt[next] = label;
          found.push(ends[id]);
        }
      }
    }
    stepped.push(found.items.slice(0, found.length));
  });
  return stepped;
}
