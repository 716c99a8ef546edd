import { inputQueues } from "./input.js";
import { circuits, noQueues, outputQueues } from "./output.js";
import type { QueueKind } from "./queues.js";

export const QUEUES = {
  input: inputQueues,
  output: outputQueues,
  none: noQueues,
  circuit: circuits,
} as const satisfies Record<string, QueueKind>;

export type QueuesName = keyof typeof QUEUES;
