/** The paper's network, and the three ways of switching on it. */
import type { ExperimentInput } from "../../experiments/index.js";

export const PACKET_FLITS = 20;
const CUT_THROUGH_PACKETS = 8;

export const MODES = ["Wormhole", "HWCR", "Cut-through"] as const;
export type Mode = (typeof MODES)[number];

const SWITCHING: Record<Mode, ExperimentInput> = {
  Wormhole: { queues: "input", bufferFlits: 1 },
  HWCR: {
    queues: "parking",
    bufferFlits: 1,
    // Level 0 is the top stage, and level n − 1 has the terminals.
    parkingPackets: "level == 0 ? 1 : level == n - 1 ? 2 : 4",
  },
  "Cut-through": {
    queues: "input",
    switching: "cut-through",
    bufferFlits: CUT_THROUGH_PACKETS * PACKET_FLITS,
  },
};

/** The bidirectional network of k^`stages` terminals. */
export function networkOf(stages: number, k = 2): ExperimentInput {
  return { network: `fat-tree:k=${k},n=${stages}`, program: "fat-tree-turnaround" };
}

export function buildExperiment(mode: Mode, stages: number): ExperimentInput {
  return {
    ...networkOf(stages),
    ...SWITCHING[mode],
    selection: "random",
    packetFlits: PACKET_FLITS,
  };
}

/** The highest digit in which the two differ, or 0. */
export function turningStage(source: number, destination: number, k = 2): number {
  const [from, to] = [Math.floor(source / k), Math.floor(destination / k)];
  return from === to ? 0 : 1 + turningStage(from, to, k);
}
