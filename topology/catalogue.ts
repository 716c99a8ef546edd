/** Every topology. Each export of this file is one. */

export { mesh, ring, torus } from "./cubes/grids.js";
export { hypercube } from "./cubes/hypercube.js";

// Trees on one or two binary trees
export { binaryTree, fullRingTree, halfRingTree, hypertree } from "./trees/binary-trees.js";
export { diamond } from "./trees/diamond.js";
export { kyklos } from "./trees/kyklos.js";

// Other trees

// Multistage networks

// Other networks
