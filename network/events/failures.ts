/**
 * Makes links and routers fail, each at its cycle. A link fails between packets: those that have been granted
 * it finish crossing. A packet that then has no working candidate leaves the network, and is counted as dropped.
 */
import { listFailedOutputs } from "../faults/outages.js";
import { type EventKind, scheduledEvent } from "./event.js";

export const failureEvent: EventKind = {
  create(arena, network) {
    const { outages } = network.settings;
    if (!outages) return undefined;
    for (const array of [outages.outputs, outages.routers, outages.terminals])
      arena.keep({ array });
    const event = scheduledEvent(arena, network, outages.schedule, (due) => {
      outages.apply(due);
      network.failOutputs(due.flatMap((failure) => listFailedOutputs(network.graph, failure)));
      if (network.core.clock.now > 0)
        for (const firmware of network.firmwares) firmware.reloadConstants();
    });
    // Failures of cycle 0 are there before the run first advances.
    event.apply();
    return event;
  },
};
