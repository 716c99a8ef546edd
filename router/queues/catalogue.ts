import { centralQueues } from "./central.js";
import { inputOutputQueues } from "./input-output.js";
import { inputQueues } from "./input.js";
import { latchQueues } from "./latch.js";
import { circuits, noQueues, outputQueues } from "./output.js";
import { packetQueues } from "./packets.js";
import { parkingQueues } from "./parking.js";
import { priorityQueues } from "./priority.js";
import type { QueueKind } from "./queues.js";
import { registerQueues } from "./register.js";

export const QUEUES = {
  input: inputQueues,
  output: outputQueues,
  none: noQueues,
  circuit: circuits,
  packet: packetQueues,
  priority: priorityQueues,
  "input-output": inputOutputQueues,
  latch: latchQueues,
  parking: parkingQueues,
  central: centralQueues,
  register: registerQueues,
} as const satisfies Record<string, QueueKind>;

export type QueuesName = keyof typeof QUEUES;
