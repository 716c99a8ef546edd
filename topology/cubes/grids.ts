/**
 * Meshes, tori and rings. Dimension 0 is the least significant digit of a router's number, as in
 * BookSim2. Port 2d goes up dimension d, port 2d + 1 goes down, and port 2n is the terminal's.
 */
import { ArithmeticError, type Fact, within } from "../../isa/index.js";
import {
  type Blueprint,
  MOST_DIMENSIONS,
  type Parameter,
  type TopologyDefinition,
  type TopologyParams,
} from "../definition.js";
import { circlePlacement, gridPlacement } from "../layouts.js";

const FAMILY = "cubes and meshes";

const GRID_PARAMETERS: Parameter[] = [
  { name: "k", meaning: "Routers along each dimension", least: 2, default: 8 },
  { name: "n", meaning: "Dimensions", least: 1, default: 2 },
];

export const mesh: TopologyDefinition = {
  id: "mesh",
  family: FAMILY,
  summary: "A grid in any number of dimensions",
  source: "Wittie, 1981",
  example: { k: 4 },
  parameters: GRID_PARAMETERS,
  mixedRadix: true,
  blueprint: (params) => grid(radicesOf(params), false),
};

export const torus: TopologyDefinition = {
  id: "torus",
  family: FAMILY,
  summary: "A mesh whose lines close into rings",
  source: "Dally and Seitz, 1986",
  reading:
    "Links are two-way; `k-ary-n-cube` is the one-way form. A dimension of radix 2 does not wrap.",
  example: { k: 4 },
  parameters: GRID_PARAMETERS,
  mixedRadix: true,
  blueprint: (params) => grid(radicesOf(params), true),
};

export const ring: TopologyDefinition = {
  id: "ring",
  family: "multistage and others",
  summary: "One cycle of two-way links",
  source: "Park, Vassiliadis and Delgado-Frias, 1993",
  reading: "Links are two-way.",
  example: { k: 8 },
  parameters: [{ name: "k", meaning: "Routers", least: 3, default: 64 }],
  blueprint: ({ k }) => grid([k], true),
};

function radicesOf(params: TopologyParams): number[] {
  return Array.from(
    { length: Math.min(params.n, MOST_DIMENSIONS) },
    (_, i) => params[`k${i}`] ?? params.k,
  );
}

/** The distance between the numbers of neighbours in each dimension, and then the node count. */
function stridesOf(radices: readonly number[]): number[] {
  const strides = [1];
  radices.forEach((radix, i) => strides.push(strides[i] * radix));
  return strides;
}

function grid(radices: readonly number[], wraps: boolean): Blueprint {
  const n = radices.length;
  const strides = stridesOf(radices);
  const routers = strides[n];
  return {
    routers,
    terminals: routers,
    portsPerRouter: 2 * n + 1,
    radices,
    facts: coordinateFacts(radices),
    layout: {
      router: wraps && n === 1 && routers > 2 ? circlePlacement(routers) : gridPlacement(radices),
    },
    ports: [
      ...radices.flatMap((_, i) => [
        [`${2 * i}`, `up dimension ${i}`] as const,
        [`${2 * i + 1}`, `down dimension ${i}`] as const,
      ]),
      [`${2 * n}`, "the terminal (local)"],
    ],
    wire(graph) {
      for (let router = 0; router < routers; router++) {
        graph.attach(router, [router, 2 * n]);
        radices.forEach((radix, i) => {
          const atEdge = Math.floor(router / strides[i]) % radix === radix - 1;
          // Two routers in a line are already neighbours, so that line gets no second link.
          if (atEdge && (!wraps || radix === 2)) return;
          const above = router + strides[i] * (atEdge ? 1 - radix : 1);
          graph.link([router, 2 * i], [above, 2 * i + 1]);
        });
      }
    },
  };
}

/** `k`, `n`, `radix(i)` and `coord(node, i)`, for nodes numbered by these radices. */
export function coordinateFacts(radices: readonly number[]): Fact[] {
  const strides = stridesOf(radices);
  const dimension = (i: number): number => within("a dimension", i, 0, radices.length - 1);
  return [
    {
      name: "k",
      time: "assembly",
      meaning: "Routers along each dimension",
      value() {
        if (radices.every((radix) => radix === radices[0])) return radices[0];
        throw new ArithmeticError(
          `k has no one value, since the radices differ (${radices.join(", ")}); use radix(i)`,
        );
      },
    },
    { name: "n", time: "assembly", meaning: "Dimensions", value: () => radices.length },
    {
      name: "radix",
      time: "assembly",
      parameters: ["i"],
      meaning: "Routers along dimension i",
      value: (_, i) => radices[dimension(i)],
    },
    {
      name: "coord",
      time: "assembly",
      parameters: ["node", "i"],
      meaning: "The coordinate of a router or terminal in dimension i",
      value(_, node, i) {
        within("a node", node, 0, strides[radices.length] - 1);
        return ((node / strides[dimension(i)]) | 0) % radices[i];
      },
    },
  ];
}
