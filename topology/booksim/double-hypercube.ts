import { grid } from "../cubes/grids.js";
import type { TopologyDefinition } from "../definition.js";
import { equalRadices } from "../digits.js";
import { cubePlacement } from "../layouts.js";
import { FAMILY } from "./family.js";

export const doubleHypercube: TopologyDefinition = {
  id: "double-hypercube",
  family: FAMILY,
  summary: "BookSim2's torus of radix 2: a hypercube with every link doubled",
  source: "Dally and Towles, 2004",
  reading: "Its ports are those of a torus.",
  example: { n: 3 },
  parameters: [{ name: "n", meaning: "Dimensions", least: 1, default: 6 }],
  blueprint({ n }) {
    const radices = equalRadices(2, n);
    return { ...grid(radices, true, true), layout: { router: cubePlacement(radices) } };
  },
};
