/** The packets that the lanes hold, for a probe. Flits that are still on a link are not counted. */
import type { QueueVisitor } from "../core.js";
import { Entry, type Lanes, NO_ENTRY } from "./lanes.js";

/** The router that has each lane's buffer: a queue at an output is the sender's. A terminal's is −1. */
function findOwners({ graph, kind, count, link, outputLanes }: Lanes): Int32Array {
  const ofLink = new Int32Array(count).fill(-1);
  ofLink.set(graph.inputRouter);
  if (kind.side === "output")
    outputLanes.forEach((lane, output) => {
      if (lane >= 0) ofLink[link[lane]] = graph.outputRouter[output];
    });
  return link.map((each) => ofLink[each]);
}

export function createQueuedVisit(lanes: Lanes): (visit: QueueVisitor) => void {
  const { first, entries, active, ejecting } = lanes;
  let owners: Int32Array | undefined;
  return (visit) => {
    const routers = (owners ??= findOwners(lanes));
    const { data } = entries;
    for (const { items, length } of [active, ejecting])
      for (let at = 0; at < length; at++) {
        const lane = items[at];
        let isFront = true;
        for (let entry = first[lane]; entry !== NO_ENTRY; entry = data[entry + Entry.Next]) {
          const flits = data[entry + Entry.Arrived] - data[entry + Entry.Sent];
          if (flits === 0 || routers[lane] < 0) continue;
          visit(routers[lane], flits, isFront);
          isFront = false;
        }
      }
  };
}
