/** What the terminals see of each packet. */
import { Packet } from "../../router/index.js";
import type { NetworkObserver } from "../network.js";

export interface ArrivalRow {
  readonly packet: number;
  readonly source: number;
  readonly destination: number;
  /** The terminal that accepted it; `null` if it was lost. */
  readonly arrived: number | null;
}

export function arrivalObserver(
  onArrival: (row: ArrivalRow) => void,
): Pick<NetworkObserver, "left"> {
  return {
    left({ packets: { data }, misrouted }, packet, isDropped) {
      const destination = data[packet + Packet.Destination];
      onArrival({
        packet: data[packet + Packet.Id],
        source: data[packet + Packet.Source],
        destination,
        arrived: isDropped ? (misrouted?.wrongTerminalOf(packet) ?? null) : destination,
      });
    },
  };
}
