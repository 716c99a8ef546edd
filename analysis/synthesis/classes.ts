/**
 * Gives routes their classes. Each class puts the arcs in an order, and a packet that turns back against that order
 * moves on to the next class, so no class has a cycle. Compare Kawano et al., "ACRO: assignment of channels in reverse
 * order to make arbitrary routing deadlock-free". An order is found as in Eades, Lin and Smyth, "A fast and effective
 * heuristic for the feedback arc set problem".
 */
import { sum } from "../../support/index.js";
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
/** For each label, the arcs on which its packets enter a class. */
type Entries = readonly (readonly Arc[])[];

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
  const turns: Turns = arcs.all.map(() => new Map<number, number>());
  const seenAt = new Int32Array(arcs.all.length).fill(NONE);
  const hopsLeft = new Int32Array(arcs.all.length);
  forEachLabel(routes, (label, arcAt) => {
    for (const entry of entries[label]) {
      const path: number[] = [];
      let arc: Arc | undefined = entry;
      for (; arc && seenAt[arc.id] !== label; arc = arcAt(arc.to)) path.push(arc.id);
      for (let next = arc?.id ?? NONE, at = path.length - 1; at >= 0; next = path[at--]) {
        const id = path[at];
        seenAt[id] = label;
        hopsLeft[id] = next === NONE ? 0 : hopsLeft[next] + 1;
        if (next !== NONE) turns[id].set(next, (turns[id].get(next) ?? 0) + hopsLeft[id] ** 4);
      }
    }
  });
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
  const injected: Arc[][] = [];
  forEachLabel(routes, (_, arcAt) =>
    injected.push(arcs.sources.map(arcAt).filter((arc) => arc !== undefined)),
  );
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
      entries = steppedInto(routes, entries, places);
    }
    return undefined;
  };
  let best: Classes | undefined;
  for (const firstWeighed of arcs.all.length > MOST_ARCS_WEIGHED ? [most] : [most, 0, 1])
    if (!best || best.count > 2) best = attempt(firstWeighed, best ? best.count - 1 : most) ?? best;
  return best;
}

function steppedInto(routes: Routes, entries: Entries, places: Int32Array): Entries {
  const seenAt = new Int32Array(places.length).fill(NONE);
  const stepped: Arc[][] = [];
  forEachLabel(routes, (label, arcAt) => {
    const found = new Set<Arc>();
    for (let arc of entries[label]) {
      while (seenAt[arc.id] !== label) {
        seenAt[arc.id] = label;
        const next = arcAt(arc.to);
        if (next && places[next.id] > places[arc.id]) arc = next;
        else if (next) found.add(next);
      }
    }
    stepped.push([...found]);
  });
  return stepped;
}
