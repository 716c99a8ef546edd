/** Routing by intervals of labels, as in van Leeuwen and Tan, "Interval routing". */
import { maximum, minBy, sumBy } from "../../support/index.js";
import { type Arc, type Arcs, type Destination, NONE } from "./arcs.js";

/** The labels from `first` up to the next interval's `first`. */
export interface Interval {
  readonly first: number;
  /** Missing for the router's own terminals. */
  readonly arc?: Arc;
  /** For its own terminals, the first one's port. Each further label has the next port. */
  readonly port?: number;
}

export interface Routes {
  /** By label. */
  readonly destinations: readonly Destination[];
  /** By router. A label that cannot come to a router falls in any of its intervals. */
  readonly intervals: readonly (readonly Interval[])[];
}

/** The arcs that a router may take towards the destination that is being added; none if it has no way there. */
export type Choices = (router: number) => readonly Arc[];

export function countIntervals({ intervals }: Routes): number {
  return sumBy(intervals, ({ length }) => length);
}

export function addExit(intervals: Interval[], label: number, port: number): void {
  const last = intervals.at(-1);
  if (last?.port === undefined || last.port - last.first !== port - label)
    intervals.push({ first: label, port });
}

/**
 * The fewest intervals that keep to the choices: each goes on for as long as one arc serves all of it. Where several
 * do, it takes the one whose router has been sent least so far. Gives up past `most` intervals.
 */
export function cover(
  arcs: Arcs,
  destinations: readonly Destination[],
  choicesFor: (destination: Destination) => Choices,
  most = Infinity,
): Routes | undefined {
  const intervals = arcs.leaving.map((): Interval[] => []);
  const open = arcs.leaving.map((): readonly Arc[] => []);
  const firsts = new Int32Array(arcs.routers);
  const sent = new Float64Array(arcs.routers);
  const allowedAt = new Int32Array(arcs.all.length).fill(NONE);
  let count = 0;
  const close = (router: number, end: number): void => {
    if (open[router].length === 0) return;
    const arc = minBy(open[router], (each) => sent[each.to]);
    sent[arc.to] += end - firsts[router];
    intervals[router].push({ first: firsts[router], arc });
    open[router] = [];
    count++;
  };
  for (const [label, destination] of destinations.entries()) {
    const choices = choicesFor(destination);
    const isAllowed = ({ id }: Arc): boolean => allowedAt[id] === label;
    for (const [router, port] of destination.exits) {
      close(router, label);
      addExit(intervals[router], label, port);
    }
    for (let router = 0; router < arcs.routers; router++) {
      const allowed = choices(router);
      if (allowed.length === 0) continue;
      for (const { id } of allowed) allowedAt[id] = label;
      const common = open[router].filter(isAllowed);
      if (common.length === 0) {
        close(router, label);
        firsts[router] = label;
      }
      open[router] = common.length > 0 ? common : [...allowed];
    }
    if (count > most) return undefined;
  }
  for (let router = 0; router < arcs.routers; router++) close(router, destinations.length);
  return { destinations, intervals };
}

/** Calls `visit` for each label in turn, with the arc that each router takes for it. */
export function forEachLabel(
  { destinations, intervals }: Routes,
  visit: (label: number, arcAt: (router: number) => Arc | undefined) => void,
): void {
  const cursors = new Int32Array(intervals.length);
  for (let label = 0; label < destinations.length; label++) {
    visit(label, (router) => {
      const own = intervals[router];
      while (cursors[router] + 1 < own.length && own[cursors[router] + 1].first <= label)
        cursors[router]++;
      return own[cursors[router]].arc;
    });
  }
}

/** How many routes share the busiest channel. */
export function measureCongestion(arcs: Arcs, routes: Routes): number {
  const loads = new Float64Array(arcs.all.length);
  forEachLabel(routes, (_, arcAt) => {
    for (const source of arcs.sources)
      for (let arc = arcAt(source); arc; arc = arcAt(arc.to)) loads[arc.id] += 1 / arc.ports.length;
  });
  return maximum(loads, 0);
}
