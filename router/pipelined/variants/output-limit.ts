/** Bounds the queue at each output. The switch grants no flit to a full queue, but flits that are crossing still join it. */
import { Wheel } from "../../../support/index.js";
import type { Step } from "../../cycle-loop.js";
import type { LaneList } from "../../lane-list.js";
import type { Datapath } from "../datapath.js";

export interface OutputLimit {
  readonly hasRoom: (lane: number) => boolean;
  /** The first step of allocation: counts the flits that have crossed since the last, and drops the requests for full queues. */
  readonly exclude: Step;
  /** A flit that is granted in `step` will have crossed by the end of step `crossed`. */
  readonly join: (output: number, step: number, crossed: number) => void;
  readonly leave: (output: number) => void;
}

export function createOutputLimit(
  { arena, graph, output }: Datapath,
  requests: LaneList,
  limit: number,
): OutputLimit {
  const queued = arena.ints(graph.outputPeer.length);
  const joining = arena.keep(new Wheel(Infinity));
  const hasRoom = (lane: number): boolean => queued[output[lane]] < limit;
  return {
    hasRoom,
    exclude(step) {
      for (let end = joining.take(step), at = joining.start; at < end; at++)
        queued[joining.items[at]]++;
      const { items, length } = requests;
      requests.length = 0;
      for (let at = 0; at < length; at++)
        if (hasRoom(items[at])) items[requests.length++] = items[at];
    },
    join: (port, step, crossed) => joining.add(step, crossed + 1 - step, port),
    leave: (port) => void queued[port]--,
  };
}
