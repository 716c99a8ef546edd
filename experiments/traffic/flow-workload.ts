/** The workload of traffic that is made of flows. */
import type { Host } from "../../formats/index.js";
import { Estimator, type Firmware, FlowSource, PrioritySource } from "../../network/index.js";
import { type Arena, InputError, grouped } from "../../support/index.js";
import type { Given, Workload } from "../plan/workload.js";
import type { FlowSpec } from "./flow-spec.js";
import { FlowSet } from "./flows.js";
import { defaultLoad } from "./synthetic.js";
import { hasUrgency } from "./urgency.js";
import { type Schedule, endlessSchedule, fixedSchedule } from "./window-plan.js";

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
  const [load, notes]: [number | undefined, string[]] =
    given.load === undefined && set.isOpen ? usual() : [given.load, []];
  arena.restore(untouched);

  // Flows that all come to an end are measured whole, as a list is.
  const schedule: Schedule = flows.every(({ count }) => count)
    ? fixedSchedule({ ...given, warmup: given.warmup ?? 0 }, latency, set.lastCycle)
    : endlessSchedule(given, {
        latency,
        terminals: topology.terminals,
        load: flows.some(({ period }) => period) ? undefined : (load ?? set.writtenLoad),
        messageFlits: set.meanFlits,
        lastFlowChange: set.lastCycle,
        hasFlowsThatEnd: flows.some(({ count }) => count),
      });
  const end = schedule.warmup + schedule.cycles;
  flows.forEach(({ name, start = 0, count }, at) => {
    if (start >= end)
      throw new InputError(
        `found ${grouped(start)}, but the measured window ends before that; use 0 to ${grouped(end - 1)}, or more cycles`,
        ["traffic", "flows", at, "start"],
      );
    if (count !== undefined && start < schedule.warmup)
      notes.push(
        `Flow ${name ?? at} starts in the warm-up, and its packets before cycle ${grouped(schedule.warmup)} are not measured.`,
      );
  });
  const plain = new FlowSource(arena, set.scaledTo(load), topology.terminals, given.seed);
  return {
    source: flows.some(hasUrgency)
      ? new PrioritySource(arena, plain, set.urgencies, given.seed)
      : plain,
    traffic: { flows },
    labels: set.labels,
    longest: set.longest,
    scheduledLoad: (from, to) => set.offeredLoad(from, to),
    load,
    writtenLoad: set.writtenLoad,
    notes,
    ...(isScalable && { usualLoad: () => usual()[0] }),
    ...schedule,
  };
}
