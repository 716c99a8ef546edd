/**
 * Meshes, tori and rings. Dimension 0 is the least significant digit of a router's number, as in
 * BookSim2. Port 2d goes up dimension d, port 2d + 1 goes down, and port 2n is the terminal's.
 */
import { upTo } from "../../support/index.js";
import {
  type Blueprint,
  MOST_DIMENSIONS,
  type Parameter,
  type TopologyDefinition,
  type TopologyParams,
} from "../definition.js";
import { directNetwork } from "../direct.js";
import { gridLayout } from "../layouts.js";
import { coordinateFacts, computeStrides } from "./coordinates.js";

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
  blueprint: (params) => grid(readRadices(params), false),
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
  blueprint: (params) => grid(readRadices(params), true),
};

export const gnnm: TopologyDefinition = {
  id: "gnnm",
  family: FAMILY,
  summary: "The generalized nearest-neighbour mesh: a torus of mixed radix",
  source: "Bhuyan and Agrawal, 1982",
  reading: "Each line closes into a ring of two-way links, unless it has only two routers.",
  example: { n: 2, k0: 7, k1: 4 },
  parameters: [{ name: "n", meaning: "Dimensions", least: 1, default: 3 }],
  mixedRadix: (dimension) => [3, 4, 5][dimension] ?? 4,
  blueprint: (params) => grid(readRadices(params), true),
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

export function readRadices(params: TopologyParams): number[] {
  return upTo(Math.min(params.n, MOST_DIMENSIONS)).map((i) => params[`k${i}`] ?? params.k);
}

/** Two routers in a line are already neighbours, so that line gets a second link only with `wrapsPairs`. */
export function grid(radices: readonly number[], wraps: boolean, wrapsPairs = false): Blueprint {
  const n = radices.length;
  const strides = computeStrides(radices);
  const routers = strides[n];
  return directNetwork({
    routers,
    local: 2 * n,
    portsPerRouter: 2 * n + 1,
    radices,
    facts: coordinateFacts(radices),
    layout: gridLayout(radices, wraps),
    ports: radices.flatMap((_, i): Blueprint["ports"] => [
      [2 * i, `up dimension ${i}`],
      [2 * i + 1, `down dimension ${i}`],
    ]),
    wireRouter(graph, router) {
      radices.forEach((radix, i) => {
        const atEdge = Math.floor(router / strides[i]) % radix === radix - 1;
        if (atEdge && !(radix === 2 ? wrapsPairs : wraps)) return;
        const above = router + strides[i] * (atEdge ? 1 - radix : 1);
        graph.link([router, 2 * i], [above, 2 * i + 1]);
      });
    },
  });
}
