/** Every topology. Each export of this file is one. */

export { gnnm, mesh, ring, torus } from "./cubes/grids.js";
export { foldedHypercube, hypercube } from "./cubes/hypercube.js";
export { banyanHypercube } from "./cubes/banyan-hypercube.js";
export { baseMNCube, smac } from "./cubes/hub-cubes.js";
export { ccc, cccVc } from "./cubes/ccc.js";
export { kAryNCube, kAryNCubeVc } from "./cubes/k-ary-n-cube.js";
export { hexagonalMesh } from "./cubes/hexagonal-mesh.js";

// Trees on one or two binary trees

// Other trees

// Multistage networks

// Other networks
