/** The synthetic traffic patterns of Dally and Towles, as BookSim2 defines them. */
import { Arena, InputError, RandomStreams, unknownName, upTo } from "../../support/index.js";
import type { Topology } from "../../topology/index.js";
import { distributionPattern } from "./distribution.js";
import { knuthDraws } from "./knuth.js";
import { MULTISTAGE_PATTERNS } from "./multistage.js";
import {
  type Context,
  type Pattern,
  type PatternSpec,
  type PatternType,
  type Shares,
  uniform,
} from "./pattern.js";
import { RANDOM_PATTERNS } from "./random-patterns.js";
import { windowPattern } from "./window.js";

function addressBits({ spec, topology: { terminals, name } }: Context): number {
  const bits = Math.log2(terminals);
  if (Number.isInteger(bits)) return bits;
  throw new InputError(
    `${spec.pattern} traffic needs a power of two terminals, but ${name} has ${terminals}; uniform, tornado, neighbour, random-permutation and hot-spot suit any number`,
  );
}

/** Applies `move` to each digit of the source. A network with no coordinates has one digit. */
function byDigit(
  { spec, topology }: Context,
  move: (digit: number, radix: number) => number,
): Pattern {
  const radices = spec.radices ?? topology.blueprint.radices ?? [topology.terminals];
  const pattern = (source: number): number => {
    let destination = 0;
    let stride = 1;
    for (const radix of radices) {
      destination += stride * (move(Math.floor(source / stride) % radix, radix) % radix);
      stride *= radix;
    }
    return destination;
  };
  for (let source = 0; spec.radices && source < topology.terminals; source++) {
    if (pattern(source) < topology.terminals) continue;
    throw new InputError(
      `with radices ${radices.join("×")}, ${spec.pattern} traffic goes from ${source} to ${pattern(source)}, but the terminals of ${topology.name} are 0–${topology.terminals - 1}`,
    );
  }
  return pattern;
}

function transpose({ topology: { terminals, name } }: Context): Pattern {
  const side = Math.sqrt(terminals);
  if (Number.isInteger(side)) return (source) => (source % side) * side + Math.floor(source / side);
  throw new InputError(
    `transpose traffic needs a square number of terminals, such as 16, 36 or 64, but ${name} has ${terminals}`,
  );
}

/** As in BookSim2, each destination in turn draws one of the sources that are left. */
function seededPermutation(terminals: number, seed: number): Pattern {
  const below = knuthDraws(seed);
  const left = Int32Array.from(upTo(terminals));
  const order = new Int32Array(terminals);
  for (let destination = 0; destination < terminals; destination++) {
    const at = below(terminals - destination);
    order[left[at]] = destination;
    left.copyWithin(at, at + 1, terminals - destination);
  }
  return (source) => order[source];
}

function randomPermutation({ spec, topology: { terminals }, seed }: Context): Pattern {
  if (spec.seed !== undefined) return seededPermutation(terminals, spec.seed);
  const order = new RandomStreams(new Arena(), seed, "setup", 1).permutation(0, terminals);
  return (source) => order[source];
}

export const PATTERNS: readonly PatternType[] = [
  {
    name: "uniform",
    summary: "Any terminal, the source included, with equal chance",
    isRandom: true,
    create: uniform,
  },
  {
    name: "transpose",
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
    summary: "The address's bits rotated left by one",
    create(context) {
      const bits = addressBits(context);
      return (source) => ((source << 1) | (source >> (bits - 1))) & (2 ** bits - 1);
    },
  },
  {
    name: "tornado",
    summary: "Just under half way round each dimension",
    options: ["radices"],
    create: (context) => byDigit(context, (digit, radix) => digit + Math.ceil(radix / 2) - 1),
  },
  {
    name: "neighbour",
    aliases: ["neighbor"],
    summary: "One step up each dimension, wrapping round",
    options: ["radices"],
    create: (context) => byDigit(context, (digit) => digit + 1),
  },
  {
    name: "random-permutation",
    aliases: ["randperm"],
    summary: "One destination for each source, shuffled by the seed",
    options: ["seed"],
    create: randomPermutation,
  },
  ...[...RANDOM_PATTERNS, distributionPattern, windowPattern].map((pattern): PatternType => ({
    ...pattern,
    isRandom: true,
  })),
  ...MULTISTAGE_PATTERNS,
];

/** If there is none, the error may also suggest one of the `otherNames` that are valid where this one was typed. */
export function findPattern(name: string, otherNames: readonly string[] = []): PatternType {
  const typed = name.toLowerCase().replaceAll("_", "-");
  const found = PATTERNS.find(
    (pattern) => pattern.name === typed || pattern.aliases?.includes(typed.replaceAll("-", "_")),
  );
  if (found) return found;
  const names = [...PATTERNS.map((pattern) => pattern.name), ...otherNames];
  throw new InputError(unknownName("traffic pattern", name, names, "flitwork list"));
}

export function createPattern(spec: PatternSpec, topology: Topology, seed: number): Pattern {
  return findPattern(spec.pattern).create({ spec, topology, seed });
}

export function createShares(spec: PatternSpec, topology: Topology, seed: number): Shares {
  const pattern = createPattern(spec, topology, seed);
  if (pattern.shares) return pattern.shares;
  const destinations = upTo(topology.terminals).map((source) => pattern(source, 0));
  const shares: Shares = (source, destination) => Number(destinations[source] === destination);
  return Object.assign(shares, { destinations });
}
