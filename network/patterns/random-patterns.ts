/** The patterns that draw each packet's destination. Those that BookSim2 has are as it defines them. */
import { InputError, sum } from "../../support/index.js";
import type { Context, Pattern, PatternType, Shares } from "./pattern.js";
import { weightedChoice } from "./weighted.js";

export const HOT_SPOT = { terminals: [0], fraction: 0.1 } as const;

type Behaviour = Pick<PatternType, "create" | "shares">;

/** A source has `count` equally likely choices, of which some may be the same terminal. */
type Choices = [count: number, destinationOf: (source: number, choice: number) => number];

export function evenly(choicesOf: (context: Context) => Choices): Behaviour {
  return {
    create(context) {
      const [count, destinationOf] = choicesOf(context);
      return (source, fraction) => destinationOf(source, Math.floor(fraction * count));
    },
    shares(context) {
      const [count, destinationOf] = choicesOf(context);
      // The verifier asks about one destination at a time.
      const senders = Array.from({ length: context.topology.terminals }, (): number[] => []);
      for (let source = 0; source < senders.length; source++)
        for (let choice = 0; choice < count; choice++)
          senders[destinationOf(source, choice)].push(source);
      const column = new Float64Array(senders.length);
      let filledFor = -1;
      return (source, destination) => {
        if (destination !== filledFor) {
          column.fill(0);
          for (const sender of senders[(filledFor = destination)]) column[sender] += 1 / count;
        }
        return column[source];
      };
    },
  };
}

export function twoOrMore({ spec, topology: { terminals, name } }: Context): number {
  if (terminals > 1) return terminals;
  throw new InputError(`${spec.pattern} traffic needs two terminals, but ${name} has only one`);
}

function hotSpotOf({ spec }: Context): [readonly number[], number, readonly number[]] {
  const { terminals = HOT_SPOT.terminals, fraction = HOT_SPOT.fraction } = spec;
  return [terminals, fraction, spec.weights ?? terminals.map(() => 1)];
}

function hotSpot(context: Context): Pattern {
  const [hot, share, weights] = hotSpotOf(context);
  const { terminals } = context.topology;
  const choose = weightedChoice(weights);
  return (_, fraction) =>
    fraction < share
      ? hot[choose(fraction / share)]
      : Math.floor(((fraction - share) / (1 - share)) * terminals);
}

function hotSpotShares(context: Context): Shares {
  const [hot, share, weights] = hotSpotOf(context);
  const { terminals } = context.topology;
  const total = sum(weights);
  const shares = new Float64Array(terminals).fill((1 - share) / terminals);
  hot.forEach((terminal, at) => (shares[terminal] += (share * weights[at]) / total));
  return (_, destination) => shares[destination];
}

function background({ spec, topology: { terminals } }: Context): Set<number> {
  const rest = new Set(Array(terminals).keys());
  for (const terminal of spec.terminals ?? HOT_SPOT.terminals) rest.delete(terminal);
  if (rest.size > 0) return rest;
  throw new InputError("background traffic leaves out every terminal; it needs at least one");
}

/** The default is the group of BookSim2's dragonfly, and the row of a square. */
function groupOf({ spec, topology: { terminals, name } }: Context): number {
  const { group = Math.floor(Math.sqrt(terminals)) } = spec;
  if (group <= terminals) return group;
  throw new InputError(`a group of ${group} is more than the ${terminals} terminals of ${name}`);
}

function badYarc(context: Context): Choices {
  const group = groupOf(context);
  const { terminals, name } = context.topology;
  if (group * (group - 1) + Math.floor((terminals - 1) / group) < terminals)
    return [group, (source, choice) => choice * group + Math.floor(source / group)];
  throw new InputError(
    `bad-yarc traffic with groups of ${group} needs ${group * group} terminals, but ${name} has ${terminals}`,
  );
}

function taper({ topology: { terminals, name } }: Context): Choices {
  if (terminals !== 64)
    throw new InputError(`taper64 traffic needs 64 terminals, but ${name} has ${terminals}`);
  const near = (source: number, at: number): number =>
    (source + 64 + 8 * (Math.floor(at / 3) - 1) + (at % 3) - 1) % 64;
  return [
    2 * 9 * 64,
    (source, choice) => (choice < 9 * 64 ? near(source, choice % 9) : choice % 64),
  ];
}

export const RANDOM_PATTERNS: readonly PatternType[] = [
  {
    name: "uniform-others",
    summary: "Any terminal but the source, with equal chance",
    create(context) {
      const others = twoOrMore(context) - 1;
      return (source, fraction) => (source + 1 + Math.floor(fraction * others)) % (others + 1);
    },
    shares(context) {
      const others = twoOrMore(context) - 1;
      return (source, destination) => Number(source !== destination) / others;
    },
  },
  {
    name: "hot-spot",
    aliases: ["hotspot"],
    summary: "A fraction of packets goes to the hot terminals, and the rest is uniform",
    options: ["terminals", "fraction", "weights"],
    create: hotSpot,
    shares: hotSpotShares,
  },
  {
    name: "background",
    summary: "Uniform, but for some terminals that get nothing",
    options: ["terminals"],
    create(context) {
      const rest = [...background(context)];
      return (_, fraction) => rest[Math.floor(fraction * rest.length)];
    },
    shares(context) {
      const rest = background(context);
      return (_, destination) => Number(rest.has(destination)) / rest.size;
    },
  },
  {
    name: "diagonal",
    summary: "A third to the next terminal, and the rest to the source itself",
    ...evenly(({ topology: { terminals } }) => [
      3,
      (source, choice) => (source + Number(choice === 0)) % terminals,
    ]),
  },
  {
    name: "asymmetric",
    summary: "The source's place in either half of the terminals",
    ...evenly(({ topology: { terminals } }) => {
      const half = terminals >> 1;
      return [2, (source, choice) => (half && source % half) + choice * half];
    }),
  },
  {
    name: "taper64",
    summary: "Half to the 3×3 block round the source, of 64 terminals, and half uniform",
    ...evenly(taper),
  },
  {
    name: "bad-dragon",
    aliases: ["bad_dragon"],
    summary: "Any terminal of the next group, which is a dragonfly's worst case",
    options: ["group"],
    ...evenly((context) => {
      const [group, { terminals }] = [groupOf(context), context.topology];
      return [
        group,
        (source, choice) => ((Math.floor(source / group) + 1) * group + choice) % terminals,
      ];
    }),
  },
  {
    name: "bad-yarc",
    aliases: ["badperm_yarc"],
    summary: "From row r of a square to any terminal of column r",
    options: ["group"],
    ...evenly(badYarc),
  },
];
