/** The packets that the inputs' buffers hold, for a probe. */
import type { QueueVisitor } from "../core.js";
import { Packet } from "../packets.js";
import type { Fabric } from "./fabric.js";

export function visitQueued(fabric: Fabric, visit: QueueVisitor): void {
  const { graph, link, flits, front, left, firstEjection } = fabric;
  const { data } = fabric.packets;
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
