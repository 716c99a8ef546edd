/** A torus of one-way rings, numbered as a mesh is. */
import type { Blueprint, TopologyDefinition } from "../definition.js";
import { digitOf, equalRadices, withDigit } from "../digits.js";
import { directNetwork } from "../direct.js";
import { gridLayout } from "../layouts.js";
import { alongFact, coordinateFacts, packedFact, portRange } from "./coordinates.js";

export const kAryNCube: TopologyDefinition = {
  id: "k-ary-n-cube",
  family: "cubes and meshes",
  summary: "A torus of one-way rings",
  source: "Dally and Seitz, 1986; Dally, 1990",
  example: { k: 4, n: 2 },
  parameters: [
    { name: "k", meaning: "Routers along each dimension", least: 2, default: 4 },
    { name: "n", meaning: "Dimensions", least: 1, default: 3 },
  ],
  // No packet takes two hops in a ring of two, so that ring cannot deadlock.
  blueprint: ({ k, n }) => ({ ...rings(k, n), ...(k >= 3 && { safeTwin: "k-ary-n-cube-vc" }) }),
};

export const kAryNCubeVc: TopologyDefinition = {
  ...kAryNCube,
  id: "k-ary-n-cube-vc",
  summary: "A torus of one-way rings, with two classes against deadlock",
  source: "Dally and Seitz, 1987",
  reading:
    "A packet takes class 1 from the hop that wraps to the end of that dimension, and class 0 otherwise.",
  blueprint: ({ k, n }) => rings(k, n),
};

function rings(k: number, n: number): Blueprint {
  const radices = equalRadices(k, n);
  return directNetwork({
    routers: k ** n,
    local: 0,
    portsPerRouter: n + 1,
    radices,
    facts: [
      ...coordinateFacts(radices),
      packedFact(k, n),
      alongFact(n, "The input and the output of dimension i"),
    ],
    layout: gridLayout(radices, true),
    ports: [[portRange(1, n), "output i + 1 goes up dimension i, and input i + 1 comes up it"]],
    wireRouter(graph, router) {
      for (let i = 0; i < n; i++) {
        const next = withDigit(router, k, i, (digitOf(router, k, i) + 1) % k);
        graph.channel([router, i + 1], [next, i + 1]);
      }
    },
  });
}
