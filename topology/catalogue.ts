/** Every topology. Each export of this file is one. */

export { mesh, ring, torus } from "./cubes/grids.js";
export { hypercube } from "./cubes/hypercube.js";

// Trees on one or two binary trees

// Other trees
export { fatTree } from "./trees/fat-tree.js";
export { flipTree } from "./trees/flip-tree.js";
export { hierarchicalMesh } from "./trees/hierarchical-mesh.js";
export { pyramid } from "./trees/pyramid.js";
export { quadTree } from "./trees/quad-tree.js";
export { treeOfMeshes } from "./trees/tree-of-meshes.js";

// Multistage networks

// Other networks
