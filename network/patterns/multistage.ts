/**
 * The patterns of Jang, "Performance evaluation of bidirectional MIN using hierarchical buffering scheme on non-uniform
 * traffic under HWCR". Terminals are taken in a ring, by their numbers, so each suits any network.
 */
import { Arena, InputError, RandomStreams } from "../../support/index.js";
import { type Context, type Pattern, type PatternType, uniform, withShares } from "./pattern.js";
import { equalChoices, requireTwoTerminals } from "./random-patterns.js";

/** Shuffles until no terminal maps to itself, which takes e tries on average and favours no order. */
function derangement(context: Context): Pattern {
  const terminals = requireTwoTerminals(context);
  const streams = new RandomStreams(new Arena(), context.spec.seed ?? context.seed, "setup", 1);
  for (;;) {
    const order = streams.permutation(0, terminals);
    if (order.every((destination, source) => destination !== source))
      return (source) => order[source];
  }
}

function reservedPair(context: Context): Pattern {
  const others = requireTwoTerminals(context) - 1;
  const { terminals: pair = [0, others] } = context.spec;
  if (pair.length !== 2)
    throw new InputError(
      `found ${pair.length}, but reserved-pair traffic takes two: the source, and then its destination`,
      ["traffic", "terminals"],
    );
  const [from, to] = pair;
  return withShares(
    (source, fraction) =>
      source === from ? to : (to + 1 + Math.floor(fraction * others)) % (others + 1),
    (source, destination) =>
      source === from ? Number(destination === to) : Number(destination !== to) / others,
  );
}

/** Any one packet's destination is uniform. */
function consecutive(context: Context): Pattern {
  const { terminals } = context.topology;
  const first = uniform(context);
  const withMemory = (arena: Arena): Pattern => {
    const last = arena.ints(terminals).fill(-1);
    return (source, fraction) =>
      (last[source] = last[source] < 0 ? first(source, fraction) : (last[source] + 1) % terminals);
  };
  return Object.assign(first, { withMemory });
}

export const MULTISTAGE_PATTERNS: readonly PatternType[] = [
  {
    name: "derangement",
    summary: "A random permutation in which no source is its own destination",
    options: ["seed"],
    create: derangement,
  },
  {
    name: "reserved-pair",
    summary: "One source has one destination to itself, and the rest is uniform",
    options: ["terminals"],
    isRandom: true,
    create: reservedPair,
  },
  {
    name: "horizontal",
    summary: "The terminal before, the source itself or the next, with equal chance",
    isRandom: true,
    create: ({ topology: { terminals } }) =>
      equalChoices(terminals, 3, (source, choice) => (source + terminals + choice - 1) % terminals),
  },
  {
    name: "opposite",
    summary: "Half of the terminals further on, wrapping round",
    create:
      ({ topology: { terminals } }) =>
      (source) =>
        (source + (terminals >> 1)) % terminals,
  },
  {
    name: "consecutive",
    summary: "Each terminal in turn, from one that the source draws at random",
    isRandom: true,
    create: consecutive,
  },
];
