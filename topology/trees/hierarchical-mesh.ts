/**
 * A tree of k by k meshes. Every router has a whole mesh below it, linked by the gateway in that mesh's
 * middle, or on the last level a terminal.
 */
import type { TopologyDefinition } from "../definition.js";
import { equalRadices } from "../digits.js";
import { fixedFact } from "../facts.js";
import type { Point } from "../layouts.js";
import { type Cell, linkInMesh, meshFacts, meshPorts } from "./level-meshes.js";
import { Levels, belowFacts, levelFact } from "./levels.js";

const [CHILD, PARENT] = [4, 5];

/** Between a mesh's columns and between its rows; and how far each row is to the right of the last. */
const [COLUMN_PITCH, ROW_PITCH, SLANT] = [0.9, 0.9, 0.3];

export const hierarchicalMesh: TopologyDefinition = {
  id: "hierarchical-mesh",
  family: "trees",
  summary: "A mesh with a mesh below each of its routers, level after level",
  source: "Tsai, Kim and Bagherzadeh, 1990",
  reading:
    "Each mesh hangs by one gateway, at (k/2, k/2), and only the last level has terminals. " +
    "Moves within a mesh correct x first.",
  example: { k: 2, n: 2 },
  parameters: [
    { name: "k", meaning: "Routers along each side of a mesh", least: 2, default: 2 },
    { name: "n", meaning: "Levels", least: 1, default: 3 },
  ],
  blueprint({ k, n }) {
    const perMesh = k * k;
    const levels = new Levels(n, (level) => perMesh ** (level + 1));
    const terminals = perMesh ** n;
    const gateway = Math.floor(k / 2) * (k + 1);
    // Every level starts at a multiple of a mesh's size.
    const cellOf = (router: number): Cell => ({
      x: router % k,
      y: Math.floor(router / k) % k,
      width: k,
      height: k,
    });

    function place(router: number): Point {
      const [level, position] = levels.locate(router);
      const { x, y } = cellOf(router);
      const leastShare = (COLUMN_PITCH + SLANT) * (k - 1) + 1.2;
      /** The width that a mesh and those below it take. */
      const share = leastShare * perMesh ** (n - 1 - level);
      // Meshes higher up are spread wider, to stand over their children.
      const spread = Math.max(1, share / (2.5 * k));
      const across = spread * (COLUMN_PITCH * (x - (k - 1) / 2) + SLANT * (y - (k - 1) / 2));
      const rise = (n - 1 - level) * (ROW_PITCH * k + 0.8) + (share - leastShare) / 10;
      return [share * (Math.floor(position / perMesh) + 0.5) + across, rise + ROW_PITCH * y];
    }

    return {
      routers: levels.routers,
      terminals,
      portsPerRouter: 6,
      radices: equalRadices(k, 2 * n),
      ports: [
        ...meshPorts(),
        [CHILD, "down to a mesh's gateway; on the last level, to the terminal (child)"],
        [PARENT, "up, from the gateway at (k/2, k/2) only (parent)"],
      ],
      facts: [
        fixedFact("parent", "The port towards the root, at a gateway", PARENT),
        fixedFact("child", "The port to the mesh or terminal below", CHILD),
        levelFact((router) => levels.locate(router)[0]),
        ...meshFacts(cellOf),
        ...belowFacts((router) => {
          const [level, position] = levels.locate(router);
          return [position, perMesh ** (n - 1 - level)];
        }),
      ],
      layout: {
        router: place,
        terminal(terminal) {
          const [x, y] = place(levels.routerAt(n - 1, terminal));
          return [x + 0.28, y - 0.45];
        },
      },
      wire(graph) {
        for (let router = 0; router < levels.routers; router++) {
          const [level, position] = levels.locate(router);
          linkInMesh(graph, router, cellOf(router));
          if (level === n - 1) graph.attach(position, [router, CHILD]);
          else {
            const below = levels.routerAt(level + 1, position * perMesh + gateway);
            graph.link([router, CHILD], [below, PARENT]);
          }
        }
      },
    };
  },
};
