/**
 * A multiplexer passes one flit a cycle from the lanes that share it. A bus is one for all of its router's lanes. With queues
 * at the outputs, each link is one for the lanes of its classes.
 */
import { markBuses } from "../allocators/bus.js";
import { NO_RESOURCE } from "./arbitration-round.js";
import type { Lanes } from "./lanes.js";

export interface Muxes {
  /** By lane. They are numbered after the outputs, so that one arbiter serves both. */
  readonly muxOf: Int32Array;
  /** By multiplexer: the first cycle in which it is free. */
  readonly freeAt: Int32Array;
}

/** Gives nothing if no lanes share a multiplexer. */
export function createMuxes(lanes: Lanes): Muxes | undefined {
  const { arena, graph, options, kind, vcs, link, firstEjection } = lanes;
  const sharesLinks = kind.side === "output" && vcs > 1;
  if (options.sharedBus === "none" && !sharesLinks) return undefined;
  const isBus = markBuses(graph, options.sharedBus);
  const outputs = graph.outputPeer.length;
  const muxOf = link.slice(0, firstEjection).map((input) => {
    const router = graph.inputRouter[input];
    if (isBus[router]) return outputs + graph.firstInput[router];
    return sharesLinks ? outputs + input : NO_RESOURCE;
  });
  return { muxOf, freeAt: arena.ints(outputs + graph.inputPeer.length) };
}
