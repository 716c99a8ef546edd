/**
 * Networks of n stages of routers that have k directions, with d equivalent outputs in each. There are
 * d × k^n terminals, each with d links in and d out.
 *
 * Stage s is k^s blocks of routers, and a block serves a range of terminals. Direction g of block b leads to
 * block b × k + g. A block's senders are the routers of the block before it, or the terminals. In the last
 * stage a block is d routers, each of which has a port for every terminal of the block.
 */
import { Arena, RandomStreams, checkLimit, upTo } from "../../support/index.js";
import type { Blueprint, Parameter, TopologyDefinition, TopologyParams } from "../definition.js";
import { equalRadices } from "../digits.js";
import type { GraphBuilder, RouterPort } from "../graph.js";
import { Frame } from "./frame.js";
import { bundleLayout } from "./layouts.js";

/** A permutation of one block's senders for each of their d links. Place p is at the block's router p mod `routers`. */
type Places = (senders: number, routers: number) => ArrayLike<number>[];

const PARAMETERS: readonly Parameter[] = [
  { name: "k", meaning: "Directions out of each router", least: 2, default: 2 },
  { name: "d", meaning: "Dilation: the outputs in each direction", least: 1, default: 2 },
  { name: "n", meaning: "Stages, between d × k^n terminals", least: 1, default: 5 },
];
const LAST_WIRING = 2 ** 24;

const DILATED = {
  family: "multistage and others",
  source: "Becker, 1996",
  example: { n: 2 },
} as const;

export const dilatedButterfly: TopologyDefinition = {
  ...DILATED,
  id: "dilated-butterfly",
  summary: "A butterfly with d parallel channels in place of each one",
  reading: "The thesis gives no wiring. The last stage has one output for each terminal it serves.",
  parameters: PARAMETERS,
  blueprint: (params) =>
    dilated(params, () => (senders) => Array<number[]>(params.d).fill(upTo(senders))),
};

export const multibutterfly: TopologyDefinition = {
  ...DILATED,
  id: "multibutterfly",
  summary: "A dilated butterfly whose equivalent outputs lead to different routers",
  reading:
    "The thesis gives no wiring. Ours is random, and the same for the same parameters. No two links of a terminal, or of a direction, reach one router.",
  parameters: [
    ...PARAMETERS,
    { name: "wiring", meaning: "Seed of the random wiring", least: 0, default: 1 },
  ],
  blueprint(params) {
    checkLimit(params.wiring, LAST_WIRING, "as the seed of a wiring");
    return dilated(params, () => scattered(params.d, params.wiring));
  },
};

/** Random permutations, mended by exchanges until each sender reaches `d` different routers. */
function scattered(d: number, seed: number): Places {
  const random = new RandomStreams(new Arena(), seed, "setup", 1);
  return (senders, routers) => {
    const reached = Array.from({ length: senders }, () => new Set<number>());
    return Array.from({ length: d }, () => {
      const places = random.permutation(0, senders);
      const repeats = (sender: number, holder: number): boolean =>
        reached[sender].has(places[holder] % routers);
      // A sender takes a place that suits it, and the one that it displaces goes next. Every sender has as many
      // routers left as any other, so some arrangement suits them all, and this walk comes to it.
      for (let first = 0; first < senders; first++) {
        for (let sender = first; repeats(sender, sender);) {
          const other = random.below(0, senders);
          if (repeats(sender, other)) continue;
          [places[sender], places[other]] = [places[other], places[sender]];
          sender = other;
        }
      }
      places.forEach((place, sender) => reached[sender].add(place % routers));
      return places;
    });
  };
}

function dilated({ k, d, n }: TopologyParams, startWiring: () => Places): Blueprint {
  const terminals = d * k ** n;
  const frame = new Frame(n, terminals / k);
  const wireStage = (graph: GraphBuilder, stage: number, placesOf: Places): void => {
    const senders = terminals / k ** stage;
    const routers = senders / k;
    for (let block = 0; block < k ** stage; block++) {
      placesOf(senders, routers).forEach((places, link) => {
        for (let sender = 0; sender < senders; sender++) {
          const to: RouterPort = [
            frame.routerAt(stage, block * routers + (places[sender] % routers)),
            Math.floor(places[sender] / routers) * d + link,
          ];
          const row = Math.floor(block / k) * senders + sender;
          if (stage === 0) graph.inject(sender, to);
          else graph.channel([frame.routerAt(stage - 1, row), (block % k) * d + link], to);
        }
      });
    }
  };
  return {
    routers: frame.routers,
    terminals,
    portsPerRouter: k * d,
    radices: [...(d > 1 ? [d] : []), ...equalRadices(k, n)],
    facts: frame.facts(),
    ports: [
      [`0 to ${k * d - 1}`, `port p leads to the next stage, in direction p / ${d}`],
      [`0 to ${k * d - 1} in stage ${n - 1}`, `the terminal whose number is p, modulo ${k * d}`],
    ].slice(n > 1 ? 0 : 1) as [string, string][],
    layout: bundleLayout(frame, k, d),
    wire(graph) {
      const placesOf = startWiring();
      for (let stage = 0; stage < n; stage++) wireStage(graph, stage, placesOf);
      for (let row = 0; row < frame.rows; row++) {
        for (let port = 0; port < k * d; port++)
          graph.eject(Math.floor(row / d) * k * d + port, [frame.routerAt(n - 1, row), port]);
      }
    },
  };
}
