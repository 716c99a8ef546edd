/** The two-dimensional meshes inside a tree. Their four ports are in the mesh's order. */
import type { Fact } from "../../isa/index.js";
import type { Blueprint } from "../definition.js";
import { fixedFact, routerFact } from "../facts.js";
import type { GraphBuilder } from "../graph.js";

export const [X_UP, X_DOWN, Y_UP, Y_DOWN] = [0, 1, 2, 3];

/** Where a router is in its mesh. */
export interface Cell {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

const DIRECTIONS = [
  ["x_up", "x + 1"],
  ["x_down", "x − 1"],
  ["y_up", "y + 1"],
  ["y_down", "y − 1"],
];

export function meshPorts(firstPort = 0): Blueprint["ports"] {
  return DIRECTIONS.map(([name, to], at) => [firstPort + at, `to ${to} in the mesh (${name})`]);
}

export function meshFacts(cellOf: (router: number) => Cell, firstPort = 0): Fact[] {
  return [
    ...DIRECTIONS.map(([name, to], at) => fixedFact(name, `The port to ${to}`, firstPort + at)),
    routerFact("x", "This router's column in its mesh", (router) => cellOf(router).x),
    routerFact("y", "This router's row in its mesh", (router) => cellOf(router).y),
  ];
}

/** Links a router to the next in its row and in its column. A mesh is numbered row by row. */
export function linkInMesh(graph: GraphBuilder, router: number, cell: Cell, firstPort = 0): void {
  const { x, y, width, height } = cell;
  if (x + 1 < width) graph.link([router, firstPort + X_UP], [router + 1, firstPort + X_DOWN]);
  if (y + 1 < height) graph.link([router, firstPort + Y_UP], [router + width, firstPort + Y_DOWN]);
}
