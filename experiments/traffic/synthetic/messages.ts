/** What stops a pattern, a matrix or a schedule from being made of messages, which are split into packets. */
import type { RouterSettings } from "../../../network/index.js";
import { InputError } from "../../../support/index.js";
import type { PatternTraffic } from "./schema.js";

const COUNTS_PACKETS = "counts single packets as they arrive";

/** The fields of traffic that cannot be made of messages, and why. */
const CLASHES = [
  ["sizes", "gives each packet its own size"],
  ["requests", "answers each packet"],
  ["batch", COUNTS_PACKETS],
  ["outstanding", COUNTS_PACKETS],
] as const;

export function checkMessages(traffic: PatternTraffic): void {
  for (const [name, reason] of CLASHES)
    if (traffic[name] !== undefined)
      throw new InputError(
        `traffic with ${name} ${reason}; leave this out, or use a pattern, a matrix or a schedule`,
        ["messageFlits"],
      );
}

/** A terminal must be able to hold all the `packets` of a message. */
export function checkSourceQueue(
  packets: number,
  { sourceQueue, sourcePackets }: RouterSettings,
): void {
  if (sourcePackets !== undefined && sourcePackets < packets)
    throw new InputError(
      `a message is ${packets} packets, which are created together, but a source queue holds ${sourcePackets}; use at least ${packets}`,
      ["sourcePackets"],
    );
  if (sourceQueue === "discard")
    throw new InputError(
      "a message's later packets must wait at their terminal, but it would discard them; use an unbounded source queue",
      ["messageFlits"],
    );
}
