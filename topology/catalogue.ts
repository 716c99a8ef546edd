/** Every topology. Each export of this file is one. */

export { mesh, ring, torus } from "./cubes/grids.js";
export { hypercube } from "./cubes/hypercube.js";

// Trees on one or two binary trees

// Other trees

// Multistage networks

// Other networks
