/** A ring in which each odd router also has a chord to the even router w further up. */
import { InputError } from "../../support/index.js";
import type { TopologyDefinition } from "../definition.js";
import { directNetwork } from "../direct.js";
import { fixedFact, routerFact } from "../facts.js";
import { chordLayout } from "./circle.js";

const [UP, DOWN, CHORD, LOCAL] = [0, 1, 2, 3];

export const chordalRing: TopologyDefinition = {
  id: "chordal-ring",
  family: "multistage and others",
  summary: "A ring with one chord at each router",
  source: "Arden and Lee, 1981",
  reading:
    "A packet goes the shorter way round, and takes each chord that points that way and does not overshoot. Routes are not always shortest.",
  example: { k: 20, w: 5 },
  parameters: [
    { name: "k", meaning: "Routers, an even number", least: 6, default: 64 },
    { name: "w", meaning: "The length of a chord, odd and at most k/2", least: 3, default: 7 },
  ],
  blueprint({ k, w }) {
    checkSize(k, w);
    return directNetwork({
      routers: k,
      local: LOCAL,
      portsPerRouter: 4,
      facts: [
        fixedFact("up", "The port to router + 1", UP),
        fixedFact("down", "The port to router − 1", DOWN),
        fixedFact("chord", "The port to router + chord_step", CHORD),
        routerFact("chord_step", "w at an odd router, and −w at an even one", (router) =>
          router % 2 === 1 ? w : -w,
        ),
      ],
      ports: [
        [UP, "the next router round the ring (up)"],
        [DOWN, "the one before (down)"],
        [CHORD, `${w} routers up from an odd router, and ${w} down from an even one (chord)`],
      ],
      layout: chordLayout(k, 1),
      wireRouter(graph, router) {
        graph.link([router, UP], [(router + 1) % k, DOWN]);
        if (router % 2 === 1) graph.link([router, CHORD], [(router + w) % k, CHORD]);
      },
    });
  },
};

function checkSize(k: number, w: number): void {
  if (k % 2 === 1)
    throw new InputError(`k of chordal-ring must be even, but is ${k}; use ${k - 1} or ${k + 1}`);
  if (w % 2 === 1 && w <= k / 2) return;
  const longest = k / 2 - (k % 4 === 0 ? 1 : 0);
  const valid = longest === 3 ? "w=3" : `an odd w from 3 to ${longest}`;
  throw new InputError(
    `w of chordal-ring must be odd and at most k/2, but is ${w}; with k=${k}, use ${valid}`,
  );
}
