/**
 * A gate lets one flit a cycle out of the lanes behind it. A bus is a gate for all its router's lanes. With queues
 * at the outputs, a link comes after its classes' lanes, and so is a gate for them.
 */
import { busesOf } from "../allocators/bus.js";
import { NO_RESOURCE } from "./contests.js";
import type { Lanes } from "./lanes.js";

export interface Gates {
  /** By lane. They are numbered after the outputs, so that one arbiter serves both. */
  readonly gateOf: Int32Array;
  /** By gate: the first cycle in which it is free. */
  readonly freeAt: Int32Array;
}

/** Gives nothing if there are none. */
export function createGates(lanes: Lanes): Gates | undefined {
  const { arena, graph, options, kind, vcs, link, firstEjection } = lanes;
  const sharesLinks = kind.side === "output" && vcs > 1;
  if (options.sharedBus === "none" && !sharesLinks) return undefined;
  const isBus = busesOf(graph, options.sharedBus);
  const outputs = graph.outputPeer.length;
  const gateOf = link.slice(0, firstEjection).map((input) => {
    const router = graph.inputRouter[input];
    return isBus[router]
      ? outputs + graph.firstInput[router]
      : sharesLinks
        ? outputs + input
        : NO_RESOURCE;
  });
  return { gateOf, freeAt: arena.ints(outputs + graph.inputPeer.length) };
}
