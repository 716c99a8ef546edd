/** How many permutations of the working terminals cross in one pass. */
import { Arena, RandomStreams } from "../../support/index.js";
import type { Progress } from "../verifier/parallel.js";
import { countBanyan } from "./banyan-count.js";
import { type SearchLimits, assignRoutes } from "./route-assignment.js";
import type { RouteFinder, Routes } from "./route-finder.js";

export type PassingCount =
  | { readonly method: "stages" | "enumeration"; readonly passing: bigint }
  | {
      readonly method: "sampling";
      readonly samples: number;
      readonly passed: number;
      readonly undecided: number;
    };

const SEARCH_LIMITS: SearchLimits = { rounds: 64, work: 2 ** 16 };
/** The most terminals for enumeration: where some pair has a choice of routes, and where none has. */
const [MOST_WITH_CHOICE, MOST_FIXED] = [8, 16];
const [LEAST_SAMPLES, MOST_SAMPLES] = [20, 10_000];
/** A few seconds of `RouteFinder.work`. */
const MOST_WORK = 2 ** 24;

/** With `samples`, it samples even where it could count. */
export function* countPassing(
  finder: RouteFinder,
  seed: number,
  samples?: number,
): Generator<Progress, PassingCount> {
  if (samples !== undefined) return yield* sample(finder, seed, samples);
  const product = yield* countBanyan(finder);
  if (product !== undefined) return { method: "stages", passing: product };
  const passing = enumerate(finder);
  if (passing !== undefined) return { method: "enumeration", passing };
  return yield* sample(finder, seed);
}

/** The places that a packet cannot do without. */
function requiredPlaces({ cuts }: Routes): number[] {
  return cuts.filter(({ length }) => length === 1).map(([place]) => place);
}

/** Tries every permutation, but none that begins with a conflict. Nothing if there are too many. */
export function enumerate(finder: RouteFinder): bigint | undefined {
  const { terminals } = finder;
  if (terminals.length > MOST_FIXED) return undefined;
  const table = terminals.map((source) => terminals.map((each) => finder.between(source, each)));
  const { hasChoice } = finder;
  if (hasChoice && terminals.length > MOST_WITH_CHOICE) return undefined;
  // A route that comes to one place twice is in its own way.
  const needs = table.map((row) =>
    row.map((routes) => {
      const places = requiredPlaces(routes);
      return routes.starts.length > 0 && new Set(places).size === places.length ? places : null;
    }),
  );
  const isTaken = new Uint8Array(finder.places.length);
  const isServed = new Uint8Array(terminals.length);
  const packets: Routes[] = [];
  const limit = finder.work + MOST_WORK;
  /** NaN if it gives up. */
  const countFrom = (source: number): number => {
    if (source === terminals.length) {
      const kind = hasChoice ? assignRoutes(finder, packets, SEARCH_LIMITS).kind : "passes";
      return kind === "undecided" ? NaN : Number(kind === "passes");
    }
    if ((finder.work += 2) > limit) return NaN;
    let count = 0;
    for (let to = 0; to < terminals.length && count >= 0; to++) {
      const places = needs[source][to];
      if (isServed[to] || !places || places.some((place) => isTaken[place])) continue;
      packets[source] = table[source][to];
      isServed[to] = 1;
      for (const place of places) isTaken[place] = 1;
      count += countFrom(source + 1);
      for (const place of places) isTaken[place] = 0;
      isServed[to] = 0;
    }
    return count;
  };
  const count = countFrom(0);
  return Number.isNaN(count) ? undefined : BigInt(count);
}

function* sample(
  finder: RouteFinder,
  seed: number,
  wanted?: number,
): Generator<Progress, PassingCount> {
  const { terminals } = finder;
  const random = new RandomStreams(new Arena(), seed, "setup", 1);
  const workBefore = finder.work;
  let total = wanted ?? MOST_SAMPLES;
  const tally = { method: "sampling" as const, samples: 0, passed: 0, undecided: 0 };
  while (tally.samples < total) {
    const packets = findRoutesUnlessClashing(finder, random.permutation(0, terminals.length));
    const kind = packets && assignRoutes(finder, packets, SEARCH_LIMITS).kind;
    if (kind === "passes") tally.passed++;
    if (kind === "undecided") tally.undecided++;
    finder.work += terminals.length;
    const affordable = Math.floor((++tally.samples * MOST_WORK) / (finder.work - workBefore));
    total = wanted ?? Math.min(MOST_SAMPLES, Math.max(LEAST_SAMPLES, affordable));
    yield { stage: "sampling permutations", done: tally.samples, total };
  }
  return tally;
}

/** Stops at the first clash, since in a large network most permutations fail within a few packets. */
function findRoutesUnlessClashing(finder: RouteFinder, order: Int32Array): Routes[] | undefined {
  const taken = new Set<number>();
  const packets: Routes[] = [];
  for (const [at, source] of finder.terminals.entries()) {
    const routes = finder.between(source, finder.terminals[order[at]]);
    for (const place of requiredPlaces(routes)) {
      if (taken.has(place)) return undefined;
      taken.add(place);
    }
    finder.work += routes.cuts.length;
    packets.push(routes);
  }
  return packets;
}
