/** The CODA network, and the modes in which it is compared. */
import type { ExperimentInput } from "../../experiments/index.js";
import { byReference } from "../study.js";

export const REFERENCE = byReference("reference simulation");
export const PACKET_FLITS = 4;
export const QUEUE_PACKETS = 8;

export const MODES = {
  forwarding: { queues: "priority", arbiter: "lending" },
  "priority-only": { queues: "priority", arbiter: "priority" },
  "round-robin": { queues: "packet", arbiter: "round-robin", sourceQueue: "bounded" },
} as const;

export type Mode = keyof typeof MODES;

/** Of 4 to the power of `stages` terminals. A router takes four cycles: three, and one for its link. */
export function codaNetwork(mode: Mode, stages = 3): ExperimentInput {
  return {
    network: `omega:k=4,n=${stages}`,
    program: "omega-rotating",
    ...MODES[mode],
    bufferPackets: QUEUE_PACKETS,
    packetFlits: PACKET_FLITS,
    routingDelay: 3,
    slotReuse: "next-cycle",
  };
}
