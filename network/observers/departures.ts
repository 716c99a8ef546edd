/** A row for each packet that a scheduler puts on a link. */
import { Packet } from "../../router/index.js";
import type { NetworkObserver } from "../network.js";

export interface DepartureRow {
  /** The cycle in which the packet's head is given the link. */
  readonly cycle: number;
  readonly packet: number;
  readonly flits: number;
  readonly router: number;
  /** The router's output port. */
  readonly output: number;
  readonly class: number;
}

export function departureObserver(
  onRow: (row: DepartureRow) => void,
): Pick<NetworkObserver, "sent"> {
  return {
    sent({ graph, packets: { data } }, output, vcClass, packet, cycle) {
      const router = graph.outputRouter[output];
      onRow({
        cycle,
        packet: data[packet + Packet.Id],
        flits: data[packet + Packet.Flits],
        router,
        output: output - graph.firstOutput[router],
        class: vcClass,
      });
    },
  };
}
