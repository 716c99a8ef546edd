/** The workload of synthetic traffic whose messages are split into packets. */
import type { Host } from "../../formats/index.js";
import { type Firmware, MessageSource } from "../../network/index.js";
import { type Arena, InputError } from "../../support/index.js";
import type { Given, Workload } from "../plan/workload.js";
import { syntheticOf } from "./spec.js";
import { syntheticWorkload } from "./synthetic.js";

const OWN_SIZES = "gives each packet its own size";
const COUNTS_PACKETS = "counts single packets as they arrive";

/** The fields of traffic that cannot be made of messages, and why. */
const CLASHES = {
  packets: OWN_SIZES,
  trace: OWN_SIZES,
  sizes: OWN_SIZES,
  flows: OWN_SIZES,
  requests: "answers each packet",
  batch: COUNTS_PACKETS,
  outstanding: COUNTS_PACKETS,
};

function checkMessages(messageFlits: number, given: Given): void {
  const { traffic, packetFlits, sourceQueue, sourcePackets } = given;
  const fields = new Map<string, unknown>(
    typeof traffic === "object" ? Object.entries(traffic) : [],
  );
  for (const [name, reason] of Object.entries(CLASHES))
    if (fields.get(name) !== undefined)
      throw new InputError(
        `traffic with ${name} ${reason}; leave this out, or use a pattern, a matrix or a schedule`,
        ["messageFlits"],
      );
  const packets = Math.ceil(messageFlits / packetFlits);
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

export function messageWorkload(
  arena: Arena,
  messageFlits: number,
  given: Given,
  firmware: Firmware,
  host: Host,
): Workload {
  checkMessages(messageFlits, given);
  const { traffic, packetFlits } = given;
  const unsplit = { ...given, packetFlits: messageFlits };
  const whole = syntheticWorkload(arena, syntheticOf(traffic) ?? {}, unsplit, firmware, host);
  const source = new MessageSource(arena, whole.source, messageFlits, packetFlits);
  return {
    ...whole,
    source,
    longest: Math.min(messageFlits, packetFlits),
    messagePackets: source.packetsEach,
  };
}
