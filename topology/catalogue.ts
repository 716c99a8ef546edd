import { mesh, ring, torus } from "./cubes/grids.js";
import { hypercube } from "./cubes/hypercube.js";
import type { TopologyDefinition } from "./definition.js";

export const TOPOLOGIES: readonly TopologyDefinition[] = [mesh, torus, hypercube, ring];
