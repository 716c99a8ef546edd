/** Every task that a worker can run. */
export { check } from "./check.js";
export { curve, measure } from "./measure.js";
export { openFiles, starter } from "./open.js";
export { picture } from "./picture.js";
export { failingPacket, prove, witness } from "./prove.js";
export { debug } from "./session.js";
