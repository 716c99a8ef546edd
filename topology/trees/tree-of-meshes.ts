/**
 * A binary tree with a mesh for each node, halved in rows and in columns by turns. A mesh's two sides
 * are linked to row 0 of its two children. Those links use the ports that a lone mesh leaves spare at
 * its edges, so a packet that keeps going passes into the next mesh.
 */
import type { TopologyDefinition } from "../definition.js";
import { equalRadices } from "../digits.js";
import { fixedFact, routerFact } from "../facts.js";
import type { Point } from "../layouts.js";
import { type Cell, X_DOWN, X_UP, Y_DOWN, Y_UP, linkInMesh, meshFacts } from "./level-meshes.js";
import { belowFacts, levelFact } from "./levels.js";

const LOCAL = 4;

/** Between leaves, and between the routers of a mesh. */
const [LEAF_PITCH, PITCH] = [0.74, 0.58];

interface Site extends Cell {
  readonly level: number;
  /** Which of its level's meshes. */
  readonly mesh: number;
}

export const treeOfMeshes: TopologyDefinition = {
  id: "tree-of-meshes",
  family: "trees",
  summary: "A binary tree of meshes, each half the size of its parent",
  source: "Leighton, 1984",
  reading:
    "A mesh's first and last columns are linked to row 0 of its children. The destination's low bits " +
    "choose the column on the way up and the row on the way down.",
  example: { n: 2 },
  parameters: [
    { name: "n", meaning: "The top mesh has 2^n routers along each side", least: 1, default: 3 },
  ],
  blueprint({ n }) {
    /** Each level also has this many routers. */
    const terminals = 4 ** n;
    const routers = (2 * n + 1) * terminals;
    const heightAt = (level: number): number => 2 ** (n - Math.ceil(level / 2));

    function locate(router: number): Site {
      const level = Math.floor(router / terminals);
      const [width, height] = [heightAt(level - 1), heightAt(level)];
      const row = Math.floor((router % terminals) / width);
      const mesh = Math.floor(row / height);
      return { level, mesh, width, height, x: router % width, y: row % height };
    }

    function blockOf(router: number): [block: number, size: number] {
      const { mesh, width, height } = locate(router);
      return [mesh, width * height];
    }

    /**
     * Row 0 is uppermost, facing the parent. A mesh to the right of its parent is drawn mirrored, so that
     * no links cross, and that puts each level's meshes in Gray-code order.
     */
    function place(router: number): Point {
      const { level, mesh, width, height, x, y } = locate(router);
      let top = 0;
      for (let above = 0; above < level; above++)
        top -= PITCH * (heightAt(above) - 1) + Math.max(0.8, terminals / 2 ** above / 20);
      let slot = 0;
      for (let rest = mesh; rest > 0; rest >>= 1) slot ^= rest;
      const middle = LEAF_PITCH * width * height * (slot + 0.5);
      return [middle + (slot % 2 === 0 ? PITCH : -PITCH) * (x - (width - 1) / 2), top - PITCH * y];
    }

    return {
      routers,
      terminals,
      portsPerRouter: LOCAL + 1,
      radices: equalRadices(2, 2 * n),
      ports: [
        [X_UP, "to x + 1; from the last column, down to the second child (x_up)"],
        [X_DOWN, "to x − 1; from column 0, down to the first child (x_down)"],
        [Y_UP, "to y + 1 (y_up)"],
        [Y_DOWN, "to y − 1; from row 0, up to the parent (y_down, parent)"],
        [LOCAL, "the terminal, on the last level only (local)"],
      ],
      facts: [
        fixedFact("parent", "The port towards the root; the same as y_down", Y_DOWN),
        levelFact((router) => locate(router).level),
        ...meshFacts(locate),
        routerFact("width", "Columns in this router's mesh", (router) => locate(router).width),
        routerFact("height", "Rows in this router's mesh", (router) => locate(router).height),
        ...belowFacts(blockOf, "this router's mesh"),
      ],
      layout: {
        router: place,
        terminal(terminal) {
          const [x, y] = place(routers - terminals + terminal);
          return [x, y - 0.6];
        },
      },
      wire(graph) {
        for (let router = 0; router < routers; router++) {
          const site = locate(router);
          const { level, mesh, width, height, x, y } = site;
          linkInMesh(graph, router, site);
          if (level === 2 * n) {
            graph.attach(mesh, [router, LOCAL]);
            continue;
          }
          const size = width * height;
          const below = (level + 1) * terminals + mesh * size + y;
          if (x === 0) graph.link([router, X_DOWN], [below, Y_DOWN]);
          if (x === width - 1) graph.link([router, X_UP], [below + size / 2, Y_DOWN]);
        }
      },
    };
  },
};
