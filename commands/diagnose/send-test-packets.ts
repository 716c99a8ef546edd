/** Sends test packets through a simulated network, and keeps only what the terminals saw. */
import type { Delivery, Pair } from "../../analysis/index.js";
import {
  type ExperimentInput,
  type RunOptions,
  fieldsInGroup,
  fieldsTagged,
  isSlotted,
  prepare,
} from "../../experiments/index.js";
import { arrivalObserver, createSimulation } from "../../network/index.js";
import { pick } from "../../support/index.js";

/** The other settings bear on timing, or would lose packets for want of room, which is no fault. */
const KEPT = ["network", "program", "reconfigure", ...fieldsTagged("routes")] as const;
const CYCLES_APART = 2;

/** The test has every fault from the start, and random selection so that adaptive firmware spreads the packets. */
export function testPacketExperiment(
  input: ExperimentInput,
  packets: readonly Pair[],
): ExperimentInput {
  return {
    ...pick(input, [...KEPT, ...fieldsInGroup("twins")]),
    ...(isSlotted(input) && { core: "slotted" }),
    selection: "random",
    packetFlits: 1,
    faults: (input.faults ?? [])
      .toSorted((a, b) => (a.cycle ?? 0) - (b.cycle ?? 0))
      .map((fault) => ({ ...fault, cycle: 0 })),
    traffic: { packets: packets.map((pair, at) => ({ cycle: at * CYCLES_APART, ...pair })) },
  };
}

/** If the run deadlocks or faults, the packets that are left are sent again in two halves. One that stops a run alone is lost. */
export function sendTestPackets(
  input: ExperimentInput,
  packets: readonly Pair[],
  options: RunOptions,
): Delivery[] {
  if (packets.length === 0) return [];
  const { arena, plan } = prepare(testPacketExperiment(input, packets), options);
  const ends = new Map<number, number | null>();
  const observer = arrivalObserver(({ packet, arrived }) => ends.set(packet, arrived));
  createSimulation(arena, plan, { observer }).advance(Infinity);
  const left = packets.length > 1 ? [...packets.keys()].filter((at) => !ends.has(at)) : [];
  for (const half of [left.slice(0, left.length >> 1), left.slice(left.length >> 1)]) {
    const again = half.map((at) => packets[at]);
    sendTestPackets(input, again, options).forEach(({ arrived }, at) =>
      ends.set(half[at], arrived),
    );
  }
  return packets.map((pair, at) => ({ ...pair, arrived: ends.get(at) ?? null }));
}
