/** Traffic that is made of flows, each with its own sources, destinations, rate, length and urgency. */
import * as z from "zod/mini";
import {
  Estimator,
  FlowSource,
  MOST_FLOWS,
  PrioritySource,
  type RouterSettings,
} from "../../../network/index.js";
import {
  InputError,
  counted,
  grouped,
  list,
  mapping,
  maximum,
  once,
  oneOf,
} from "../../../support/index.js";
import type { Topology } from "../../../topology/index.js";
import { defaultLoad } from "../default-load.js";
import {
  type PlaceContext,
  type ProofDemand,
  type RunContext,
  type TrafficKind,
  type Workload,
  refuseTraffic,
} from "../kind.js";
import { hasUrgency } from "../urgency.js";
import {
  type WindowPlan,
  checkBeforeEnd,
  planEndlessWindow,
  planFixedWindow,
} from "../window-plan.js";
import { FlowSet } from "./flow-set.js";
import { type FlowSpec, checkFlows, flowSchema } from "./schema.js";
import { flowsFromText } from "./shorthand.js";

interface Flows {
  readonly flows: readonly FlowSpec[];
  /** Whether a terminal's flows share one queue, as they do by default. */
  readonly injection?: "separate" | "shared";
}

/** A terminal looks at each of its queues in every cycle. */
export const MOST_FLOW_QUEUES = 64;

/** Refuses the terminals that cannot keep a queue for each flow. */
function checkQueues(
  { core, flowQueues, sourceQueue, arbiter }: RouterSettings,
  { graph, name }: Topology,
): void {
  const reasons = {
    "only the pipelined core has a queue for each flow": core === "slotted",
    "a queue for each flow must be unbounded, and cannot lend its priority":
      (sourceQueue ?? "unbounded") !== "unbounded" || arbiter === "lending",
    [`at most ${MOST_FLOW_QUEUES} flows can have a queue each`]:
      (flowQueues ?? 0) > MOST_FLOW_QUEUES,
    [`a terminal of ${name} chooses among several links, and so has one queue`]:
      graph.injections.length > graph.terminals,
  };
  const [reason] = Object.entries(reasons).find(([, applies]) => applies) ?? [];
  if (reason) refuseTraffic("injection", `${reason}; leave this out`);
}

function workload(
  spec: Flows,
  set: FlowSet,
  context: PlaceContext,
  { arena, firmware, router, changes, isOnlyChecked }: RunContext,
): Workload<Flows> {
  const { topology, measurement, seed } = context;
  const { flows } = spec;
  if (spec.injection === "separate") checkQueues(router, topology);
  const isScalable = set.writtenLoad > 0;
  if (context.load !== undefined && !isScalable)
    throw new InputError(
      "no flow has a load for this to scale; leave it out, or give a flow a load",
      ["load"],
    );

  const untouched = arena.snapshot();
  const { pattern, rates = [1] } = set.demand();
  const busiest = maximum(rates);
  const latency = Math.ceil(new Estimator(firmware, pattern, set.longest, router).longestLatency());
  const usual = (): [number, string[]] =>
    defaultLoad(new Estimator(firmware, pattern, set.meanFlits, router), busiest, {});
  const [load, notes]: [number | undefined, string[]] =
    context.load === undefined && set.isOpen
      ? isOnlyChecked
        ? [0, []]
        : usual()
      : [context.load, []];
  arena.restore(untouched);

  // Flows that all come to an end are measured whole, as a list is.
  const schedule: WindowPlan = flows.every(({ count }) => count)
    ? planFixedWindow(
        { ...measurement, warmup: measurement.warmup ?? 0 },
        changes,
        latency,
        set.lastCycle,
      )
    : planEndlessWindow(measurement, changes, {
        latency,
        terminals: topology.terminals,
        load: flows.some(({ period }) => period) ? undefined : (load ?? set.writtenLoad),
        messageFlits: set.meanFlits,
        lastFlowChange: set.lastCycle,
        hasFlowsThatEnd: flows.some(({ count }) => count),
      });
  flows.forEach(({ name, start = 0, count }, at) => {
    checkBeforeEnd(start, schedule, ["traffic", "flows", at, "start"]);
    if (count !== undefined && start < schedule.warmup)
      notes.push(
        `Flow ${name ?? at} starts in the warm-up, and its packets before cycle ${grouped(schedule.warmup)} are not measured.`,
      );
  });
  const plain = new FlowSource(arena, set.scaledTo(load), topology.terminals, seed);
  return {
    source: flows.some(hasUrgency) ? new PrioritySource(arena, plain, set.urgencies, seed) : plain,
    spec,
    labels: set.labels,
    offeredLoad: (from, to) => set.offeredLoad(from, to),
    load,
    ...(flows.every(({ period, count }) => !period && !count) && {
      steadyLoad: { load: load ?? set.writtenLoad, isRandom: false },
    }),
    notes,
    ...(isScalable && { usualLoad: () => usual()[0] }),
    ...schedule,
  };
}

function proofDemand(set: FlowSet): ProofDemand {
  const demand = set.demand();
  const flowParts = demand.parts();
  return {
    name: "flows",
    shares: demand.shares(),
    packetShares: set.packetShares(flowParts),
    packetFlits: set.meanFlits,
    longestFlits: [set.longest, 0],
    labels: set.labels,
    flowParts,
  };
}

function shareTerminal(flows: readonly FlowSpec[]): boolean {
  // A flow that names no source is sent by every terminal.
  const senders = flows.flatMap(({ source, sources }) => source ?? sources ?? NaN);
  return flows.length > 1 && (senders.includes(NaN) || new Set(senders).size < senders.length);
}

export const FLOWS: TrafficKind<Flows> = {
  field: "flows",
  noun: "flows",
  summary: "Flows, each with its own sources, destinations, rate, length and priority",
  schema: once(() =>
    mapping({
      flows: list(flowSchema(), 1, MOST_FLOWS),
      injection: z.optional(oneOf("kind of injection", ["separate", "shared"])),
    }),
  ),
  fromText: flowsFromText,
  check: (spec) => ({ ...spec, flows: checkFlows(spec.flows) }),
  traits: ({ flows, injection }) =>
    injection === "separate" ? { flowQueues: flows.length } : { mixesFlows: shareTerminal(flows) },
  describe: ({ flows, injection }) =>
    counted(flows.length, "flow") + (injection === "separate" ? ", each with its own queue" : ""),
  place(spec, context) {
    const set = new FlowSet(spec.flows, context);
    return {
      longest: set.longest,
      workload: (run) => workload(spec, set, context, run),
      proofDemand: () => proofDemand(set),
      pairs: () => set.pairs(),
    };
  },
};
