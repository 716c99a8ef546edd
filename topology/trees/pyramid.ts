/**
 * Square meshes, each twice as wide as the one above, in which every router is the parent of the four
 * beneath it. Port 0 is the terminal's and ports 1 to 4 the children's, so that a field of `address_of`
 * is a port.
 */
import type { TopologyDefinition } from "../definition.js";
import { directNetwork } from "../direct.js";
import { fixedFact, functionFact } from "../facts.js";
import type { Point } from "../layouts.js";
import { type Cell, linkInMesh, meshFacts, meshPorts } from "./level-meshes.js";
import { Levels } from "./levels.js";

const [PARENT, FIRST_MESH_PORT] = [5, 6];

/** On the base: between columns and between rows; and how far each row is to the right of the last. */
const [COLUMN_PITCH, ROW_PITCH, SLANT] = [2.2, 0.5, 0.5];

/** From 1 to 4: which of its parent's children a router is. */
const quadrantOf = (x: number, y: number): number => 1 + (x & 1) + 2 * (y & 1);

export const pyramid: TopologyDefinition = {
  id: "pyramid",
  family: "trees",
  summary: "A tree of four children to a parent, whose levels are meshes",
  source: "DeCegama, 1989",
  reading:
    "A packet climbs while crossing the next level up, and coming back, is shorter than crossing its " +
    "own. Routes are not always shortest.",
  example: { n: 3 },
  parameters: [{ name: "n", meaning: "Levels", least: 2, default: 4 }],
  blueprint({ n }) {
    const levels = new Levels(n, (level) => 4 ** level);
    const { routers } = levels;
    const nodes = { node: routers };

    function cellOf(router: number): Cell & { readonly level: number } {
      const [level, position] = levels.locate(router);
      const side = 2 ** level;
      return { level, x: position % side, y: position >> level, width: side, height: side };
    }

    function packAddress(node: number): number {
      const { level, x, y } = cellOf(node);
      let address = 0;
      for (let up = 0; up < level; up++)
        address += quadrantOf(x >> up, y >> up) * 8 ** (n - 1 - level + up);
      return address;
    }

    /** Each level is a plane seen from above and in front, with parents centred over their children. */
    function place(router: number): Point {
      const { level, x, y, width } = cellOf(router);
      const spread = (at: number): number => 2 ** (n - 1 - at);
      const depth = (at: number): number => ROW_PITCH * spread(at) * (2 ** at - 1);
      let middle = 0;
      for (let at = 0; at < level; at++) middle -= (depth(at) + depth(at + 1)) / 2 + 2;
      const [across, back] = [x, y].map((at) => spread(level) * (at - (width - 1) / 2));
      return [COLUMN_PITCH * across + SLANT * back, middle + ROW_PITCH * back];
    }

    return directNetwork({
      routers,
      local: 0,
      portsPerRouter: FIRST_MESH_PORT + 4,
      ports: [
        ["1 to 4", "port 1 + i + 2j goes down to (2x + i, 2y + j)"],
        [PARENT, "up to (x/2, y/2) (parent)"],
        ...meshPorts(FIRST_MESH_PORT),
      ],
      facts: [
        fixedFact("parent", "The port towards the root", PARENT),
        ...meshFacts(cellOf, FIRST_MESH_PORT),
        ...levels.facts(),
        functionFact("x_of", nodes, "The column of a router or terminal", (at) => cellOf(at).x),
        functionFact("y_of", nodes, "The row of a router or terminal", (at) => cellOf(at).y),
        functionFact(
          "address_of",
          nodes,
          "Its x and y as n − 1 fields of 3 bits: 1 + x's bit + 2 × y's bit, top bits highest, then zeros",
          packAddress,
        ),
      ],
      layout: { router: place },
      wireRouter(graph, router) {
        const cell = cellOf(router);
        const { level, x, y, width } = cell;
        linkInMesh(graph, router, cell, FIRST_MESH_PORT);
        if (level === 0) return;
        const above = levels.routerAt(level - 1, ((y >> 1) * width) / 2 + (x >> 1));
        graph.link([router, PARENT], [above, quadrantOf(x, y)]);
      },
    });
  },
};
