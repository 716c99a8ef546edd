/** All that a worker can be asked. */
import { check } from "./check.js";
import { curve, measure } from "./measure.js";
import { openFiles, starter } from "./open.js";
import { picture } from "./picture.js";
import { failingPacket, prove, witness } from "./prove.js";
import { debug } from "./session.js";

export const TASKS = {
  check,
  picture,
  prove,
  witness,
  failingPacket,
  debug,
  measure,
  curve,
  openFiles,
  starter,
};
