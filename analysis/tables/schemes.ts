/** Ways to index a router's table, from Vaidya, Sivasubramaniam and Das, "LAPSES". */
import { upTo } from "../../support/index.js";
import type { Topology } from "../../topology/index.js";

export interface Scheme {
  readonly name: "full" | "economical" | "meta-rows" | "meta-blocks";
  /** What picks an entry, in words. */
  readonly index: string;
  readonly entries: number;
  /** Whether two destinations can share an entry of one router's table. */
  readonly sharesEntries: boolean;
  readonly entryOf: (router: number, destination: number) => number;
}

/** The number whose digit in each dimension is a function of the two nodes' coordinates there. */
function byDimension(
  radices: readonly number[],
  bases: readonly number[],
  digit: (here: number, there: number, dimension: number) => number,
): Scheme["entryOf"] {
  return (router, destination) => {
    let entry = 0;
    for (let i = 0; i < radices.length; i++) {
      entry = entry * bases[i] + digit(router % radices[i], destination % radices[i], i);
      router = Math.floor(router / radices[i]);
      destination = Math.floor(destination / radices[i]);
    }
    return entry;
  };
}

const product = (factors: readonly number[]): number => factors.reduce((a, b) => a * b, 1);

function economical(radices: readonly number[]): Scheme[] {
  const threes = radices.map(() => 3);
  const scheme = (index: string, way: (ahead: number, radix: number) => number): Scheme => ({
    name: "economical",
    index,
    entries: product(threes),
    sharesEntries: radices.some((radix) => radix > 2),
    entryOf: byDimension(radices, threes, (here, there, i) =>
      here === there ? 1 : way(there - here, radices[i]) > 0 ? 2 : 0,
    ),
  });
  const round = (tie: number) => (ahead: number, radix: number) =>
    radix - 2 * ((ahead + radix) % radix) || tie;
  return [
    scheme("the sign of each offset", (ahead) => ahead),
    scheme("the shorter way round each dimension, up at a tie", round(1)),
    scheme("the shorter way round each dimension, down at a tie", round(-1)),
  ];
}

/** An entry for each cluster, and one for each place in the router's own. */
function meta(
  name: Scheme["name"],
  index: string,
  radices: readonly number[],
  sides: readonly number[],
  terminals: number,
): Scheme {
  const counts = radices.map((radix, i) => Math.ceil(radix / sides[i]));
  const nodes = upTo(terminals);
  const tabulated = (entryOf: Scheme["entryOf"]): number[] => nodes.map((node) => entryOf(0, node));
  const clusterOf = tabulated(
    byDimension(radices, counts, (_, there, i) => Math.floor(there / sides[i])),
  );
  const placeOf = tabulated(byDimension(radices, sides, (_, there, i) => there % sides[i]));
  const clusters = product(counts);
  return {
    name,
    index,
    entries: clusters + product(sides),
    sharesEntries: clusters > 1,
    entryOf: (router, destination) =>
      clusterOf[destination] === clusterOf[router]
        ? clusters + placeOf[destination]
        : clusterOf[destination],
  };
}

/** Schemes with one name are alternatives, in order of preference. All but `full` need a terminal for each router. */
export function schemesFor({ routers, terminals, blueprint }: Topology): Scheme[] {
  const full: Scheme = {
    name: "full",
    index: "the destination",
    entries: terminals,
    sharesEntries: false,
    entryOf: (_, destination) => destination,
  };
  if (routers !== terminals) return [full];
  const { radices = [terminals] } = blueprint;
  if (radices.length === 1) return [full, ...economical(radices)];
  const row = radices.map((radix, i) => (i === 0 ? radix : 1));
  const block = radices.map((radix) => 2 ** Math.ceil(Math.ceil(Math.log2(radix)) / 2));
  return [
    full,
    ...economical(radices),
    meta("meta-rows", "the row, then the place in it", radices, row, terminals),
    meta(
      "meta-blocks",
      `the ${block.join("×")} block, then the place in it`,
      radices,
      block,
      terminals,
    ),
  ];
}
