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
import { Simulation, arrivalObserver } from "../../network/index.js";

/** The other settings bear on timing, or would lose packets for want of room, which is no fault. */
const KEPT = ["network", "program", "reconfigure", ...fieldsTagged("routes")] as const;
const CYCLES_APART = 2;

/** With every fault there from the start, and random selection so that adaptive firmware spreads the packets. */
export function probeExperiment(input: ExperimentInput, probes: readonly Pair[]): ExperimentInput {
  const kept = [...KEPT, ...fieldsInGroup("twins")].filter((name) => input[name] !== undefined);
  return {
    ...Object.fromEntries(kept.map((name) => [name, input[name]])),
    ...(isSlotted(input) && { core: "slotted" }),
    selection: "random",
    packetFlits: 1,
    faults: (input.faults ?? [])
      .toSorted((a, b) => (a.cycle ?? 0) - (b.cycle ?? 0))
      .map((fault) => ({ ...fault, cycle: 0 })),
    traffic: {
      packets: probes.map(({ source, destination }, at) => ({
        cycle: at * CYCLES_APART,
        source,
        destination,
      })),
    },
  };
}

/** If the run deadlocks or faults, the packets that are left are sent again in two halves. One that stops a run alone is lost. */
export function sendProbes(
  input: ExperimentInput,
  probes: readonly Pair[],
  options: RunOptions,
): Delivery[] {
  if (probes.length === 0) return [];
  const { arena, plan } = prepare(probeExperiment(input, probes), options);
  const ends = new Map<number, number | null>();
  const observer = arrivalObserver(({ packet, arrived }) => ends.set(packet, arrived));
  new Simulation(arena, plan, { observer }).advance(Infinity);
  const left = probes.length > 1 ? [...probes.keys()].filter((at) => !ends.has(at)) : [];
  for (const half of [left.slice(0, left.length >> 1), left.slice(left.length >> 1)])
    sendProbes(
      input,
      half.map((at) => probes[at]),
      options,
    ).forEach(({ arrived }, at) => ends.set(half[at], arrived));
  return probes.map((pair, at) => ({ ...pair, arrived: ends.get(at) ?? null }));
}
