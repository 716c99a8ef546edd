/** How many permutations of the working terminals cross in one pass. */
import { Arena, RandomStreams } from "../../support/index.js";
import type { Progress } from "../verifier/parallel.js";
import { countBanyan } from "./banyan-count.js";
import { type Effort, findPassing } from "./passing.js";
import type { RouteBook, Routes } from "./route-book.js";

export type Tally =
  | { readonly method: "stages" | "enumeration"; readonly passing: bigint }
  | {
      readonly method: "sampling";
      readonly samples: number;
      readonly passed: number;
      readonly undecided: number;
    };

const EFFORT: Effort = { rounds: 64, work: 2 ** 16 };
/** The most terminals for enumeration: where some pair has a choice of routes, and where none has. */
const [MOST_WITH_CHOICE, MOST_FIXED] = [8, 16];
const [LEAST_SAMPLES, MOST_SAMPLES] = [20, 10_000];
/** A few seconds' worth. */
const MOST_WORK = 2 ** 24;

/** With `samples`, it samples even where it could count. */
export function* countPassing(
  book: RouteBook,
  seed: number,
  samples?: number,
): Generator<Progress, Tally> {
  if (samples !== undefined) return yield* sample(book, seed, samples);
  const product = yield* countBanyan(book);
  if (product !== undefined) return { method: "stages", passing: product };
  const passing = enumerate(book);
  if (passing !== undefined) return { method: "enumeration", passing };
  return yield* sample(book, seed);
}

/** The places that a packet cannot do without. */
function musts({ cuts }: Routes): number[] {
  return cuts.filter(({ length }) => length === 1).map(([place]) => place);
}

/** Tries every permutation, but none that begins with a conflict. Nothing if there are too many. */
export function enumerate(book: RouteBook): bigint | undefined {
  const { terminals } = book;
  if (terminals.length > MOST_FIXED) return undefined;
  const table = terminals.map((source) => terminals.map((each) => book.between(source, each)));
  const { hasChoice } = book;
  if (hasChoice && terminals.length > MOST_WITH_CHOICE) return undefined;
  // A route that comes to one place twice is in its own way.
  const needs = table.map((row) =>
    row.map((routes) => {
      const places = musts(routes);
      return routes.starts.length > 0 && new Set(places).size === places.length ? places : null;
    }),
  );
  const isTaken = new Uint8Array(book.places.length);
  const isServed = new Uint8Array(terminals.length);
  const packets: Routes[] = [];
  const limit = book.work + MOST_WORK;
  /** NaN if it gives up. */
  const countFrom = (source: number): number => {
    if (source === terminals.length) {
      const kind = hasChoice ? findPassing(book, packets, EFFORT).kind : "passes";
      return kind === "undecided" ? NaN : Number(kind === "passes");
    }
    if ((book.work += 2) > limit) return NaN;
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

function* sample(book: RouteBook, seed: number, wanted?: number): Generator<Progress, Tally> {
  const { terminals } = book;
  const random = new RandomStreams(new Arena(), seed, "setup", 1);
  const workBefore = book.work;
  let total = wanted ?? MOST_SAMPLES;
  const tally = { method: "sampling" as const, samples: 0, passed: 0, undecided: 0 };
  while (tally.samples < total) {
    const packets = unlessClashing(book, random.permutation(0, terminals.length));
    const kind = packets && findPassing(book, packets, EFFORT).kind;
    if (kind === "passes") tally.passed++;
    if (kind === "undecided") tally.undecided++;
    book.work += terminals.length;
    const affordable = Math.floor((++tally.samples * MOST_WORK) / (book.work - workBefore));
    total = wanted ?? Math.min(MOST_SAMPLES, Math.max(LEAST_SAMPLES, affordable));
    yield { stage: "sampling permutations", done: tally.samples, total };
  }
  return tally;
}

/** In a large network most permutations fail within a few packets, and the others' routes need not be found. */
function unlessClashing(book: RouteBook, order: Int32Array): Routes[] | undefined {
  const taken = new Set<number>();
  const packets: Routes[] = [];
  for (const [at, source] of book.terminals.entries()) {
    const routes = book.between(source, book.terminals[order[at]]);
    for (const place of musts(routes)) {
      if (taken.has(place)) return undefined;
      taken.add(place);
    }
    book.work += routes.cuts.length;
    packets.push(routes);
  }
  return packets;
}
