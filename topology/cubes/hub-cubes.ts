/**
 * A k-ary grid of nodes in which each line is joined by a hub, a router with no terminal. The hubs
 * are numbered after the nodes: by dimension, and then by the coordinates that their nodes share.
 */
import { sumBy } from "../../support/index.js";
import type { Blueprint, TopologyDefinition, TopologyParams } from "../definition.js";
import { digitOf, equalRadices, withoutDigit } from "../digits.js";
import { routerFact } from "../facts.js";
import { gridPlacement } from "../layouts.js";
import { alongFact, coordinateFacts, packedFact, portRange } from "./coordinates.js";

const SPACING = 1.4;

const HUB_CUBE = {
  family: "cubes and meshes",
  example: { k: 4, n: 2 },
  parameters: [
    { name: "k", meaning: "Nodes on each hub", least: 2, default: 4 },
    { name: "n", meaning: "Dimensions", least: 1, default: 3 },
  ],
  blueprint: hubCube,
} as const;

export const smac: TopologyDefinition = {
  ...HUB_CUBE,
  id: "smac",
  summary: "The spanning multiaccess channel hypercube: a bus along each line of a grid",
  source: "Dowd and Jabbour, 1988",
  reading:
    "Each bus is a hub that passes one flit per cycle, so crossing it takes two hops. The lowest dimension is corrected first.",
  hasBusHubs: true,
};

export const baseMNCube: TopologyDefinition = {
  ...HUB_CUBE,
  id: "base-m-n-cube",
  summary: "A crossbar along each line of a grid",
  source: "Tanabe, Suzuoka and Nakamura, 1991",
  reading:
    "Each crossbar is a router with no terminal, so crossing it takes two hops. The lowest dimension is corrected first, and the name's m is k.",
};

function hubCube({ k, n }: TopologyParams): Blueprint {
  const radices = equalRadices(k, n);
  const [nodes, lines] = [k ** n, k ** (n - 1)];
  const dimensionOf = (router: number): number =>
    router < nodes ? -1 : Math.floor((router - nodes) / lines);

  // A hub is drawn as one more node, at the far end of its line.
  const place = gridPlacement(equalRadices(k + 1, n));
  const coordinate = (router: number, i: number): number => {
    const along = dimensionOf(router);
    if (along < 0) return digitOf(router, k, i);
    return i === along ? k : digitOf((router - nodes) % lines, k, i < along ? i : i - 1);
  };

  return {
    routers: nodes + n * lines,
    terminals: nodes,
    portsPerRouter: Math.max(k, n + 1),
    totalPorts: nodes * (2 * n + 1),
    radices,
    facts: [
      ...coordinateFacts(radices).map((fact) => ({
        ...fact,
        meaning: fact.meaning.replace("Routers", "Nodes").replace("router or", "node or"),
      })),
      packedFact(k, n),
      alongFact(n, "A node's port to its hub in dimension i"),
      routerFact("hub_dimension", "The dimension that this hub spans; -1 at a node", dimensionOf),
    ],
    layout: {
      router(router) {
        const cell = sumBy(radices, (_, i) => coordinate(router, i) * (k + 1) ** i);
        const [x, y] = place(cell);
        return [SPACING * x, SPACING * y];
      },
      // In a plane, the links to a hub are nested arcs on one side of its line.
      bow(node, hub) {
        if (n > 2) return undefined;
        const i = dimensionOf(hub);
        const passed = k - 1 - digitOf(node, k, i);
        return passed && (i % 2 === 0 ? 1 : -1) * (0.24 + 0.1 * passed);
      },
    },
    ports: [
      ["0", "at a node, the terminal (local)"],
      [portRange(1, n), "at a node, port i + 1 leads to its hub in dimension i"],
      [portRange(0, k), "at a hub, port j leads to the node with coordinate j in its dimension"],
    ],
    wire(graph) {
      for (let node = 0; node < nodes; node++) {
        graph.attach(node, [node, 0]);
        for (let i = 0; i < n; i++) {
          const hub = nodes + i * lines + withoutDigit(node, k, i);
          graph.link([node, i + 1], [hub, digitOf(node, k, i)]);
        }
      }
    },
  };
}
