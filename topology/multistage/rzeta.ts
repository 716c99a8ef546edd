/**
 * Chung's RZETA network, and without its alternate links the modified Zeta. Stage `i` is in 2^i partitions, and each
 * router leads to the upper and the lower half of its own. See Chung, "Design and Performance Analysis of Fault
 * Tolerant Multistage Interconnection Network with Destination Tag Algorithm".
 */
import { InputError } from "../../support/index.js";
import type { TopologyDefinition } from "../definition.js";
import { mod } from "../digits.js";
import { BINARY_PARAMETERS } from "./frame.js";
import { nodeColumns } from "./node-columns.js";

/** By port: how far round its partition a link moves, from an even row and from an odd one. */
const STEPS = [
  [1, 1],
  [2, -1],
  [0, 0],
  [-1, 2],
];

export const rzeta: TopologyDefinition = {
  id: "rzeta",
  family: "multistage and others",
  summary: "A regular and an alternate link for each bit of the destination",
  source: "Chung, 1997",
  reading:
    "The paper's figures are lost, so the regular links and the ports' numbers are our reconstruction. Into the last stage, a regular link and its alternate are parallel. With alternates=0 it is the modified Zeta network, which has one path for each pair.",
  example: { n: 3 },
  parameters: [
    ...BINARY_PARAMETERS,
    { name: "alternates", meaning: "1 for alternate links, 0 for none", least: 0, default: 1 },
  ],
  blueprint({ n, alternates }) {
    if (alternates > 1)
      throw new InputError(`alternates of rzeta must be 0 or 1, but is ${alternates}`);
    const ports = alternates ? [0, 1, 2, 3] : [0, 2];
    return nodeColumns({
      k: 2,
      n,
      portsPerRouter: 3 + alternates,
      ports: ports.map((port) => [
        port,
        `the ${port < 2 ? "upper" : "lower"} half of this partition in the next stage (${port % 2 ? "alternate" : "regular"})`,
      ]),
      hops(stage, row) {
        const size = 2 ** (n - stage);
        const offset = row % size;
        const moved = (port: number): number => mod(offset + STEPS[port][offset % 2], size);
        return ports.map((port) => ({
          output: port,
          row: row - offset + ((port >> 1) * size) / 2 + (moved(port) >> 1),
          // A router's two alternates come from one even row and one odd, as its regular links do.
          input: 2 * (moved(port & 2) % 2) + (port % 2),
        }));
      },
    });
  },
};
