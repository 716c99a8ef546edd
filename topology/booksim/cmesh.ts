/**
 * The concentrated mesh. A router on an edge has a port that faces off it, and this is an express link
 * to the router half-way along the same edge.
 */
import type { TopologyDefinition } from "../definition.js";
import { fixedFact } from "../facts.js";
import type { RouterPort } from "../graph.js";
import { FAMILY, NOC_LATENCY, checkAtMost } from "./family.js";
import { FloorPlan } from "./floor-plan.js";

const [EAST, WEST, NORTH, SOUTH] = [4, 5, 6, 7];

export const cmesh: TopologyDefinition = {
  id: "cmesh",
  family: FAMILY,
  summary: "A mesh with four terminals at each router, and express links along its edges",
  source: "Balfour and Dally, 2006",
  reading:
    "A link takes 2 cycles, and an express link k. Where k is odd, the last router of each edge has no express link.",
  example: { k: 4 },
  parameters: [
    { name: "k", meaning: "Routers along each side", least: 2, default: 4 },
    NOC_LATENCY,
  ],
  blueprint({ k, noc_latency: isTimed }) {
    checkAtMost("cmesh", NOC_LATENCY.name, isTimed, 1);
    const plan = new FloorPlan(k * k, k, 2, 2);
    const half = Math.floor(k / 2);
    return {
      routers: plan.routers,
      terminals: plan.terminals,
      portsPerRouter: 8,
      radices: plan.radices,
      facts: [
        fixedFact("n", "Dimensions", 2),
        fixedFact("c", "Terminals at each router", 4),
        ...plan.facts(k, 2),
      ],
      ports: [
        ["0 to 3", "the terminals"],
        [EAST, "up dimension 0; on the right edge, its express link"],
        [WEST, "down dimension 0; on the left edge, its express link"],
        [NORTH, "up dimension 1; on the top edge, its express link"],
        [SOUTH, "down dimension 1; on the bottom edge, its express link"],
      ],
      layout: {
        ...plan.layout(),
        bow(lower, higher) {
          if (plan.distance(lower, higher) === 2) return undefined;
          const [column, row] = plan.cellOf(lower);
          const isLeftOutside = higher - lower < k ? row > 0 : column === 0;
          return (isLeftOutside ? 1 : -1) * (0.3 + 0.4 * half);
        },
      },
      wire(graph) {
        for (let router = 0; router < plan.routers; router++) {
          for (let port = 0; port < 4; port++)
            graph.attach(plan.terminalAt(router, port), [router, port]);
          const [x, y] = plan.cellOf(router);
          if (x < k - 1) graph.link([router, EAST], [router + 1, WEST], 2 * isTimed);
          if (y < k - 1) graph.link([router, NORTH], [router + k, SOUTH], 2 * isTimed);
        }
        // Where k is odd, this router has no express link on its last port.
        graph.reserve([k - 1, SOUTH]);
        const edges = [
          [EAST, k - 1, k],
          [WEST, 0, k],
          [NORTH, k * (k - 1), 1],
          [SOUTH, 0, 1],
        ];
        for (const [port, first, stride] of edges) {
          const along = (at: number): RouterPort => [first + at * stride, port];
          for (let at = 0; at < half; at++) graph.link(along(at), along(at + half), k * isTimed);
        }
      },
    };
  },
};
