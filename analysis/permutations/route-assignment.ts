/**
 * Whether packets can each take one of their routes, with no two in one place. With a choice of routes that is
 * NP-complete. So a quick proof is sought each way, and only then is every choice tried, up to a limit.
 */
import { minBy, sumBy } from "../../support/index.js";
import { NO_STATE } from "../verifier/states/state-graph.js";
import { type ConflictSet, findConflictSet } from "./conflicts.js";
import { type RouteFinder, type Routes, type Step, costsToGo } from "./route-finder.js";

export type RouteAssignment =
  | { readonly kind: "passes"; readonly paths: readonly (readonly Step[])[] }
  /** After a search, the conflict set is that of one attempt. */
  | ({ readonly kind: "no route" | "crowded" | "every choice" | "undecided" } & ConflictSet);

export interface SearchLimits {
  /** Rounds of negotiated routing, in which shared places grow more costly. */
  readonly rounds: number;
  /** For the exhaustive search, in the units of `RouteFinder.work`. */
  readonly work: number;
}

/** Trying every choice recurses once for each step of each packet. */
const MOST_DEPTH = 2000;

export function assignRoutes(
  finder: RouteFinder,
  packets: readonly Routes[],
  limits: SearchLimits,
): RouteAssignment {
  const lost = packets.find(({ starts }) => starts.length === 0);
  if (lost) return { kind: "no route", packets: [lost], places: [] };
  for (const { steps } of packets) finder.work += 4 * steps.length;
  const conflict = findConflictSet(packets);
  if (conflict) return { kind: "crowded", ...conflict };
  const { paths, shared } = negotiate(finder, packets, limits.rounds);
  if (shared === undefined) return { kind: "passes", paths };
  const found = searchExhaustively(finder, packets, limits.work);
  if (found) return { kind: "passes", paths: found };
  return {
    kind: found === null ? "undecided" : "every choice",
    packets: packets.filter((_, at) => paths[at].some(({ place }) => place === shared)),
    places: [shared],
  };
}

function cheapestPath({ starts, steps }: Routes, costOf: (place: number) => number): Step[] {
  const costs = costsToGo(steps, costOf);
  const costBy = ({ place, next }: Step): number =>
    costOf(place) + (next === NO_STATE ? 0 : costs[next]);
  const path: Step[] = [];
  let state = minBy(starts, (start) => costs[start]);
  while (state !== NO_STATE) {
    const step = minBy(steps[state], costBy);
    path.push(step);
    state = step.next;
  }
  return path;
}

/**
 * Packets that share a place are routed again, and a place grows dearer for each round in which it is shared, as
 * in McMurchie and Ebeling's PathFinder. `shared` is one that still is at the end.
 */
function negotiate(
  finder: RouteFinder,
  packets: readonly Routes[],
  rounds: number,
): { paths: Step[][]; shared?: number } {
  const users = new Int32Array(finder.places.length);
  const history = new Int32Array(finder.places.length);
  const costOf = (place: number): number => (1 + history[place]) * (1 + 2 * users[place]);
  const paths = packets.map((): Step[] => []);
  const isShared = ({ place }: Step): boolean => users[place] > 1;
  for (let round = 1; ; round++) {
    packets.forEach((packet, at) => {
      if (round > 1 && (packet.isFixed || !paths[at].some(isShared))) return;
      for (const { place } of paths[at]) users[place]--;
      paths[at] = cheapestPath(packet, costOf);
      for (const { place } of paths[at]) users[place]++;
      finder.work += 2 * packet.steps.length;
    });
    const shared = paths.flatMap((path) => path.filter(isShared));
    if (shared.length === 0 || round === rounds) return { paths, shared: shared.at(0)?.place };
    for (const { place } of shared) history[place]++;
  }
}

/** How many more places a packet can still use than it needs, or −1 if it has no route left; and its costs to go. */
function measureSlack({ starts, steps }: Routes, isTaken: Uint8Array): [number, number[]] {
  const costs = costsToGo(steps, (place) => (isTaken[place] ? Infinity : 1));
  const states = new Set(starts.filter((state) => costs[state] < Infinity));
  const needed = Math.min(...[...states].map((state) => costs[state]));
  const places = new Set<number>();
  for (const state of states) {
    for (const { place, next } of steps[state]) {
      if (isTaken[place] || costs[next] === Infinity) continue;
      places.add(place);
      if (next !== NO_STATE) states.add(next);
    }
  }
  return [states.size > 0 ? Math.max(0, places.size - needed) : -1, costs];
}

/** The packet with the least slack goes next. `null` if it gives up. */
function searchExhaustively(
  finder: RouteFinder,
  packets: readonly Routes[],
  mostWork: number,
): Step[][] | undefined | null {
  if (sumBy(packets, ({ cuts }) => 1 + cuts.length) > MOST_DEPTH) return null;
  const isTaken = new Uint8Array(finder.places.length);
  const paths = packets.map((): Step[] => []);
  const limit = finder.work + mostWork;
  const placeRest = (): boolean => {
    let tightest: [slack: number, costs: number[], packet: number] | undefined;
    for (const [at, packet] of packets.entries()) {
      if (paths[at].length > 0) continue;
      finder.work += 4 * packet.steps.length;
      const [slack, costs] = measureSlack(packet, isTaken);
      if (slack < 0) return false;
      if (!tightest || slack < tightest[0]) tightest = [slack, costs, at];
      if (slack === 0) break;
    }
    return !tightest || go(tightest[2], packets[tightest[2]].starts, tightest[1]);
  };
  /** From all the states that one way through the places can lead to, so that each way is tried once. */
  const go = (at: number, states: readonly number[], costs: readonly number[]): boolean => {
    if (states.includes(NO_STATE)) return placeRest();
    const open = states
      .flatMap((state) => packets[at].steps[state])
      .filter(({ place, next }) => !isTaken[place] && costs[next] !== Infinity);
    for (const step of new Map(open.map((each) => [each.output, each])).values()) {
      if ((finder.work += open.length) > limit) return false;
      const onward = open.filter(({ output }) => output === step.output).map(({ next }) => next);
      isTaken[step.place] = 1;
      paths[at].push(step);
      if (go(at, [...new Set(onward)], costs)) return true;
      paths[at].pop();
      isTaken[step.place] = 0;
    }
    return false;
  };
  return placeRest() ? paths : finder.work > limit ? null : undefined;
}
