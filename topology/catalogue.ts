/** Every topology. Each export of this file is one. */

export { mesh, ring, torus } from "./cubes/grids.js";
export { hypercube } from "./cubes/hypercube.js";

// Trees on one or two binary trees

// Other trees

// Multistage networks
export { baseline, delta, generalizedCube, omega } from "./multistage/banyans.js";
export { benes } from "./multistage/benes.js";
export { adm, gamma } from "./multistage/data-manipulators.js";
export { extraStageCube } from "./multistage/extra-stage-cube.js";
export { swBanyan } from "./multistage/sw-banyan.js";

// Other networks
export { chordalRing } from "./others/chordal-ring.js";
export { complete } from "./others/complete.js";
export { crossbar } from "./others/crossbar.js";
export { shuffleExchange, shuffleExchangeVc } from "./others/shuffle-exchange.js";
