/**
 * A hexagon of routers with six neighbours each, wrapped so that every router can be seen as its
 * centre. A step in a dimension adds that dimension's stride to the router's number, modulo their count.
 */
import type { Blueprint, TopologyDefinition } from "../definition.js";
import { mod } from "../digits.js";
import { directNetwork } from "../direct.js";
import { functionFact } from "../facts.js";

const LOCAL = 6;
const SPACING = 1.6;

export const hexagonalMesh: TopologyDefinition = {
  id: "hexagonal-mesh",
  family: "cubes and meshes",
  summary: "A wrapped hexagon of routers with six neighbours each",
  source: "Chen and Shin, 1990",
  reading:
    "The mesh is continuously wrapped, so that each of its three dimensions is one ring through every router.",
  example: { n: 3 },
  parameters: [{ name: "n", meaning: "Routers along a side of the hexagon", least: 2, default: 5 }],
  blueprint({ n }) {
    const routers = 3 * n * (n - 1) + 1;
    const strides = [1, 3 * n - 1, 3 * n - 2];
    return directNetwork({
      routers,
      local: LOCAL,
      portsPerRouter: LOCAL + 1,
      facts: [
        functionFact(
          "stride",
          { i: strides.length },
          "What a step up dimension i adds to a router's number, modulo routers",
          (i) => strides[i],
        ),
        functionFact(
          "column_of",
          { node: routers },
          "A node's place along dimension 0, in the hexagon centred on router 0",
          (node) => locateCell(n, node).column,
        ),
        functionFact(
          "row_of",
          { node: routers },
          "A node's place along dimension 2, in the hexagon centred on router 0",
          (node) => locateCell(n, node).row,
        ),
      ],
      layout: {
        router(router) {
          const { column, row } = locateCell(n, router);
          return [SPACING * (column - row / 2), (SPACING * row * Math.sqrt(3)) / 2];
        },
      },
      ports: strides.flatMap((stride, i): Blueprint["ports"] => [
        [2 * i, `up dimension ${i}: adds ${stride}, modulo ${routers}`],
        [2 * i + 1, `down dimension ${i}: subtracts ${stride}, modulo ${routers}`],
      ]),
      wireRouter(graph, router) {
        strides.forEach((stride, i) =>
          graph.link([router, 2 * i], [(router + stride) % routers, 2 * i + 1]),
        );
      },
    });
  },
};

/**
 * The cell of the hexagon for which `column + row * (3n − 2)` is `node`, modulo the count of routers.
 * From node n on, each run of 3n − 2 numbers fills a row below the centre and then one above it.
 */
function locateCell(n: number, node: number): { column: number; row: number } {
  const run = Math.floor((node - n) / (3 * n - 2));
  const place = mod(node - n, 3 * n - 2);
  return place < n + run
    ? { column: place - (n - 1), row: run - (n - 1) }
    : { column: place - 2 * (n - 1), row: run + 1 };
}
