/** The workload of traffic that is made of flows. */
import { Estimator, type Firmware, FlowSource, RankedSource } from "../../network/index.js";
import { type Arena, InputError, grouped } from "../../support/index.js";
import type { Host } from "../firmware.js";
import type { Given, Workload } from "../workload.js";
import type { FlowSpec } from "./flow-spec.js";
import { FlowSet } from "./flows.js";
import { defaultLoad, openSchedule } from "./synthetic.js";
import { hasUrgency } from "./urgency.js";

export function flowWorkload(
  arena: Arena,
  flows: readonly FlowSpec[],
  given: Given,
  firmware: Firmware,
  host: Host,
): Workload {
  const { topology } = firmware;
  const set = new FlowSet(flows, topology, given, host);
  const isScalable = set.writtenLoad > 0;
  if (given.load !== undefined && !isScalable)
    throw new InputError(
      "no flow has a load for this to scale; leave it out, or give a flow a load",
      ["load"],
    );

  const untouched = arena.snapshot();
  const { pattern, rates = [1] } = set.demand();
  const busiest = rates.reduce((a, b) => Math.max(a, b));
  const latency = Math.ceil(new Estimator(firmware, pattern, set.longest, given).longestLatency());
  const usual = (): [number, string[]] =>
    defaultLoad(new Estimator(firmware, pattern, set.meanFlits, given), busiest, {});
  // Flows that all come to an end are measured whole, as a list is.
  const warmup = given.warmup ?? (flows.every(({ count }) => count) ? 0 : undefined);
  const schedule = openSchedule(
    { ...given, warmup },
    latency,
    () => (set.isOpen ? usual() : [undefined, []]),
    set.lastCycle,
  );
  arena.restore(untouched);

  const end = schedule.warmup + schedule.cycles;
  flows.forEach(({ name, start = 0, count }, at) => {
    if (start >= end)
      throw new InputError(
        `found ${grouped(start)}, but the measured window ends before that; use 0 to ${grouped(end - 1)}, or more cycles`,
        ["traffic", "flows", at, "start"],
      );
    if (count !== undefined && start < schedule.warmup)
      schedule.notes.push(
        `Flow ${name ?? at} starts in the warm-up, and its packets before cycle ${grouped(schedule.warmup)} are not measured.`,
      );
  });
  const plain = new FlowSource(arena, set.scaledTo(schedule.load), topology.terminals, given.seed);
  return {
    source: flows.some(hasUrgency)
      ? new RankedSource(arena, plain, set.urgencies, given.seed)
      : plain,
    traffic: { flows },
    labels: set.labels,
    longest: set.longest,
    scheduledLoad: set.offeredLoad(schedule.warmup, end),
    ...(isScalable && { usualLoad: () => usual()[0] }),
    ...schedule,
  };
}
