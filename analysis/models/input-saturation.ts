/** How much a crossbar with queues at its inputs can carry, when each head blocks those behind it. */
import type { Model } from "./model.js";
import { KAROL, ONE_ROUTER, nothingFailed, plainSwitches, unmet } from "./requirements.js";
import { MOST_EXACT_PORTS, crossbarSaturation } from "./saturation.js";

export const inputSaturationModel: Model = {
  name: "input-saturation",
  summary: "The most that one router with input queues can carry",
  source: KAROL,
  assumptions: [
    "Only the front of each queue can move, and it keeps its destination until it does.",
    `The limit is exact up to ${MOST_EXACT_PORTS} ports. For more, it is interpolated towards 2 − √2.`,
    "Any lower load is carried in full. The model gives no latency.",
  ],
  fit(subject) {
    const { topology, settings, traffic } = subject;
    const hasQueues = settings.queues === "input";
    const need = unmet(
      [ONE_ROUTER.includes(topology.id), "one router, such as crossbar"],
      [hasQueues, "--queues input"],
      [!hasQueues || settings.flowControl === "back-pressure", "--flow-control back-pressure"],
      [settings.slotReuse !== "next-cycle", "--slot-reuse same-cycle"],
      [settings.sourceQueue !== "discard", "sources that keep their packets"],
      [!hasQueues || settings.routingDelay === 0, "--routing-delay 0"],
      [traffic.pattern === "uniform", "--traffic uniform"],
      nothingFailed(subject),
      ...plainSwitches(subject),
    );
    if (need) return need;
    const most = crossbarSaturation(topology.terminals);
    return (load) => ({
      acceptedLoad: Math.min(load, most),
      meanLatency: null,
      droppedFraction: 0,
    });
  },
};
