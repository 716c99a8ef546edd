/** The synthetic traffic patterns of Dally and Towles, as BookSim2 defines them. */
import { Arena, InputError, RandomStreams, unknownName } from "../../support/index.js";
import type { Topology } from "../../topology/index.js";

/** A packet's destination, given its source and a uniform draw from 0 up to 1. */
export type Pattern = (source: number, fraction: number) => number;

export interface PatternSpec {
  readonly pattern: string;
  /** For `hot-spot`: the hot terminals, and the share of packets that is sent to them on purpose. */
  readonly terminals?: readonly number[];
  readonly fraction?: number;
}

interface Context {
  readonly spec: PatternSpec;
  readonly topology: Topology;
  readonly seed: number;
}

export interface PatternType {
  readonly name: string;
  /** BookSim2's spellings. */
  readonly aliases: readonly string[];
  readonly summary: string;
  create(context: Context): Pattern;
}

export const HOT_SPOT = { terminals: [0], fraction: 0.1 } as const;

function addressBits({ spec, topology: { terminals, name } }: Context): number {
  const bits = Math.log2(terminals);
  if (Number.isInteger(bits)) return bits;
  throw new InputError(
    `${spec.pattern} traffic needs a power of two terminals, but ${name} has ${terminals}; uniform, tornado, neighbour, random-permutation and hot-spot suit any number`,
  );
}

/** Applies `move` to each digit of the source. A network with no coordinates has one digit. */
function byDigit({ topology }: Context, move: (digit: number, radix: number) => number): Pattern {
  const radices = topology.blueprint.radices ?? [topology.terminals];
  return (source) => {
    let destination = 0;
    let stride = 1;
    for (const radix of radices) {
      destination += stride * (move(Math.floor(source / stride) % radix, radix) % radix);
      stride *= radix;
    }
    return destination;
  };
}

function transpose({ topology: { terminals, name } }: Context): Pattern {
  const side = Math.sqrt(terminals);
  if (Number.isInteger(side)) return (source) => (source % side) * side + Math.floor(source / side);
  throw new InputError(
    `transpose traffic needs a square number of terminals, such as 16, 36 or 64, but ${name} has ${terminals}`,
  );
}

function randomPermutation({ topology: { terminals }, seed }: Context): Pattern {
  const random = new RandomStreams(new Arena(), seed, "setup", 1);
  const order = Int32Array.from({ length: terminals }, (_, terminal) => terminal);
  for (let last = terminals - 1; last > 0; last--) {
    const other = random.below(0, last + 1);
    [order[last], order[other]] = [order[other], order[last]];
  }
  return (source) => order[source];
}

function hotSpot({ spec, topology: { terminals } }: Context): Pattern {
  const { terminals: hot = HOT_SPOT.terminals, fraction: share = HOT_SPOT.fraction } = spec;
  return (_, fraction) =>
    fraction < share
      ? hot[Math.floor((fraction / share) * hot.length)]
      : Math.floor(((fraction - share) / (1 - share)) * terminals);
}

export const PATTERNS: readonly PatternType[] = [
  {
    name: "uniform",
    aliases: [],
    summary: "Any terminal, the source included, with equal chance",
    create:
      ({ topology: { terminals } }) =>
      (_, fraction) =>
        Math.floor(fraction * terminals),
  },
  {
    name: "transpose",
    aliases: [],
    summary: "The two halves of the address change places",
    create: transpose,
  },
  {
    name: "bit-complement",
    aliases: ["bitcomp"],
    summary: "Every bit, or every coordinate, is mirrored",
    create:
      ({ topology: { terminals } }) =>
      (source) =>
        terminals - 1 - source,
  },
  {
    name: "bit-reverse",
    aliases: ["bitrev"],
    summary: "The address's bits in reverse order",
    create(context) {
      const bits = addressBits(context);
      return (source) => {
        let reversed = 0;
        for (let bit = 0; bit < bits; bit++) reversed = (reversed << 1) | ((source >> bit) & 1);
        return reversed;
      };
    },
  },
  {
    name: "shuffle",
    aliases: [],
    summary: "The address's bits rotated left by one",
    create(context) {
      const bits = addressBits(context);
      return (source) => ((source << 1) | (source >> (bits - 1))) & (2 ** bits - 1);
    },
  },
  {
    name: "tornado",
    aliases: [],
    summary: "Just under half way round each dimension",
    create: (context) => byDigit(context, (digit, radix) => digit + Math.ceil(radix / 2) - 1),
  },
  {
    name: "neighbour",
    aliases: ["neighbor"],
    summary: "One step up each dimension, wrapping round",
    create: (context) => byDigit(context, (digit) => digit + 1),
  },
  {
    name: "random-permutation",
    aliases: ["randperm"],
    summary: "One destination for each source, shuffled by the seed",
    create: randomPermutation,
  },
  {
    name: "hot-spot",
    aliases: ["hotspot"],
    summary: "A fraction of packets goes to the hot terminals, and the rest is uniform",
    create: hotSpot,
  },
];

export function findPattern(name: string): PatternType {
  const typed = name.toLowerCase().replaceAll("_", "-");
  const found = PATTERNS.find(
    (pattern) => pattern.name === typed || pattern.aliases.includes(typed),
  );
  if (found) return found;
  throw new InputError(
    unknownName(
      "traffic pattern",
      name,
      PATTERNS.map((pattern) => pattern.name),
    ),
  );
}

export function createPattern(spec: PatternSpec, topology: Topology, seed: number): Pattern {
  return findPattern(spec.pattern).create({ spec, topology, seed });
}

/** The fraction of a source's packets that go to a destination. */
export type Shares = (source: number, destination: number) => number;

export function sharesOf(spec: PatternSpec, topology: Topology, seed: number): Shares {
  const {
    terminals: hot = HOT_SPOT.terminals,
    fraction = spec.pattern === "hot-spot" ? HOT_SPOT.fraction : 0,
  } = spec;
  if (spec.pattern === "uniform" || spec.pattern === "hot-spot") {
    const shares = new Float64Array(topology.terminals).fill((1 - fraction) / topology.terminals);
    for (const terminal of hot) shares[terminal] += fraction / hot.length;
    return (_, destination) => shares[destination];
  }
  const pattern = createPattern(spec, topology, seed);
  const destinations = Int32Array.from({ length: topology.terminals }, (_, source) =>
    pattern(source, 0),
  );
  return (source, destination) => Number(destinations[source] === destination);
}
