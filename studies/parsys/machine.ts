/** PARSYS as a list of options. A clock stands in for its asynchronous logic, and a transfer is a flit for each cycle that it takes. */
import type { ExperimentInput } from "../../experiments/index.js";

export const CLOCK_NS = 5;
export const DIMENSIONS = 6;
export const NODES = 2 ** DIMENSIONS;

export const ONE_WORD = 80 / CLOCK_NS;
export const TWO_WORDS = 140 / CLOCK_NS;

export const ROUTERS = {
  network: `parsys:n=${DIMENSIONS}`,
  queues: "register",
  switching: "store-and-forward",
  slotReuse: "next-cycle",
  sharedBus: "all",
  holdSwitch: true,
  arbiter: "round-robin",
} as const satisfies ExperimentInput;

export const MACHINE = {
  cycle: 125 / CLOCK_NS,
  read: 1 / 20,
  write: 1 / 20,
  service: 100 / CLOCK_NS,
  replyDelay: 0,
  memoryQueue: 0,
  readFlits: ONE_WORD,
  readReplyFlits: ONE_WORD,
  writeFlits: TWO_WORDS,
} as const;
