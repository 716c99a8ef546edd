/** The packets that the inputs' buffers hold, for a probe. */
import type { QueueVisitor } from "../core.js";
import { Packet } from "../packets.js";
import type { Datapath } from "./datapath.js";

export function visitQueued(datapath: Datapath, visit: QueueVisitor): void {
  const { graph, link, flits, front, left, firstEjection } = datapath;
  const { data } = datapath.packets;
  for (let lane = 0; lane < firstEjection; lane++) {
    // Only a packet whose tail is here has another behind it, so the flits are shared out in order.
    let packet = front[lane];
    for (let rest = flits[lane]; rest > 0; packet = data[packet + Packet.Behind]) {
      const isFront = rest === flits[lane];
      const here = Math.min(rest, isFront ? left[lane] : data[packet + Packet.Flits]);
      visit(graph.inputRouter[link[lane]], here, isFront);
      rest -= here;
    }
  }
}
