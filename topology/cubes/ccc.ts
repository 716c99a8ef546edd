/**
 * Cube-connected cycles: a hypercube with a cycle of n routers at each corner. Router
 * `corner * n + position` has the cube link that flips bit `position` of the corner.
 */
import type { Blueprint, TopologyDefinition } from "../definition.js";
import { equalRadices } from "../digits.js";
import { directNetwork } from "../direct.js";
import { fixedFact, functionFact } from "../facts.js";
import { type Placement, gridPlacement } from "../layouts.js";

const [FORWARD, ACROSS, BACKWARD, LOCAL] = [0, 1, 2, 3];

export const ccc: TopologyDefinition = {
  id: "ccc",
  family: "cubes and meshes",
  summary: "Cube-connected cycles: a ring at each corner of a hypercube",
  source: "Wittie, 1981",
  reading:
    "A packet goes forward round the cycles until its corner is right, and then the shorter way to its position.",
  example: { n: 3 },
  parameters: [
    { name: "n", meaning: "Dimensions, and routers in each cycle", least: 3, default: 4 },
  ],
  blueprint: ({ n }) => ({ ...cycles(n), safeTwin: "ccc-vc" }),
};

export const cccVc: TopologyDefinition = {
  ...ccc,
  id: "ccc-vc",
  summary: "Cube-connected cycles, with three classes against deadlock",
  source: "Dally and Seitz, 1987",
  reading:
    "Cycles are two-way, and routes are those of `ccc`. A hop between the last position and the first raises the class by one.",
  blueprint: ({ n }) => cycles(n),
};

function cycles(n: number): Blueprint {
  const routers = n * 2 ** n;
  const cornerOf = (node: number): number => Math.floor(node / n);
  return directNetwork({
    routers,
    local: LOCAL,
    portsPerRouter: 4,
    radices: [n, ...equalRadices(2, n)],
    facts: [
      functionFact(
        "corner_of",
        { node: routers },
        "The hypercube's corner at which a router or terminal lies",
        cornerOf,
      ),
      functionFact(
        "position_of",
        { node: routers },
        "The place of a router or terminal in its cycle, from 0 to n − 1",
        (node) => node % n,
      ),
      fixedFact("forward", "The port to the next position in the cycle", FORWARD),
      fixedFact("across", "The port that flips this position's bit of the corner", ACROSS),
      fixedFact("backward", "The port to the previous position in the cycle", BACKWARD),
    ],
    layout: { router: cyclesPlacement(n) },
    ports: [
      [FORWARD, "the next position in the cycle (forward)"],
      [ACROSS, "at position p, flips bit p of the corner (across)"],
      [BACKWARD, "the previous position in the cycle (backward)"],
    ],
    wireRouter(graph, router) {
      const [corner, position] = [cornerOf(router), router % n];
      graph.link([router, FORWARD], [corner * n + ((position + 1) % n), BACKWARD]);
      graph.channel([router, ACROSS], [(corner ^ (1 << position)) * n + position, ACROSS]);
    },
  });
}

/** Each cycle is a small circle round its corner of the hypercube. */
function cyclesPlacement(n: number): Placement {
  const cornerAt = gridPlacement(equalRadices(2, n));
  const radius = 0.36 / Math.sin(Math.PI / n);
  const scale = 3 * radius + 1.4;
  return (router) => {
    const [x, y] = cornerAt(Math.floor(router / n));
    const angle = Math.PI / 2 - (2 * Math.PI * (router % n)) / n;
    return [scale * x + radius * Math.cos(angle), scale * y + radius * Math.sin(angle)];
  };
}
