/** The single-stage, direct shuffle-exchange network, and its twin whose program has classes. */
import { InputError, LIMITS } from "../../support/index.js";
import type { Blueprint, TopologyDefinition } from "../definition.js";
import { equalRadices } from "../digits.js";
import { directNetwork } from "../direct.js";
import { fixedFact } from "../facts.js";
import { shuffle } from "../multistage/switch-stages.js";

const [SHUFFLE, EXCHANGE, LOCAL] = [0, 1, 2];
/** Between routers in a picture; and the height of a shuffle's arc, as a share of its length. */
const [PITCH, ARCH] = [0.75, 0.26];

export const shuffleExchange: TopologyDefinition = {
  id: "shuffle-exchange",
  family: "multistage and others",
  summary: "Channels that rotate a router's bits, and links that flip the lowest",
  source: "Dally and Seitz, 1987",
  reading:
    "This is the single-stage, direct network. A packet uses as few shuffles as it can, which is not always a shortest route.",
  example: { n: 3 },
  parameters: [{ name: "n", meaning: "Bits in a router's number", least: 3, default: 6 }],
  blueprint: ({ n }) => ({
    ...network(n),
    ...(n <= LIMITS.classes && { safeTwin: shuffleExchangeVc.id }),
  }),
};

export const shuffleExchangeVc: TopologyDefinition = {
  ...shuffleExchange,
  id: "shuffle-exchange-vc",
  summary: "The shuffle-exchange network, with a class for each shuffle",
  reading:
    "The graph and routes are those of `shuffle-exchange`. Each shuffle takes a packet to the next class.",
  example: { n: 4 },
  blueprint({ n }) {
    if (n <= LIMITS.classes) return network(n);
    throw new InputError(
      `n of shuffle-exchange-vc must be at most ${LIMITS.classes}, but is ${n}; it needs n classes, and ${LIMITS.classes} is the limit`,
    );
  },
};

function network(n: number): Blueprint {
  const routers = 2 ** n;
  return directNetwork({
    routers,
    local: LOCAL,
    portsPerRouter: 3,
    radices: equalRadices(2, n),
    facts: [
      fixedFact("shuffle", "The port that rotates the router's bits left by one", SHUFFLE),
      fixedFact("exchange", "The port that flips bit 0 of the router's number", EXCHANGE),
    ],
    ports: [
      [
        SHUFFLE,
        `one-way, rotating the router's bits left; absent at routers 0 and ${routers - 1} (shuffle)`,
      ],
      [EXCHANGE, "two-way, flipping bit 0 (exchange)"],
    ],
    layout: {
      router: (router) => [PITCH * router, 0],
      // Shuffles to the right arch over the line of routers, and those to the left under it.
      bow(lower, higher) {
        if ((lower ^ higher) === 1) return 0;
        return (higher === 2 * lower ? 1 : -1) * ARCH * PITCH * (higher - lower);
      },
    },
    wireRouter(graph, router) {
      const shuffled = shuffle(router, 2, n);
      graph.channel([router, EXCHANGE], [router ^ 1, EXCHANGE]);
      if (shuffled !== router) graph.channel([router, SHUFFLE], [shuffled, SHUFFLE]);
    },
  });
}
