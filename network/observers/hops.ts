/** A row for each router that a packet passes. */
import { Packet } from "../../router/index.js";
import { NO_PEER } from "../../topology/index.js";
import type { Network, NetworkObserver } from "../network.js";

export interface HopRow {
  /** The cycle in which the packet was granted the output. */
  readonly cycle: number;
  readonly packet: number;
  readonly source: number;
  readonly destination: number;
  readonly router: number;
  /** The router's input and output ports. */
  readonly input: number;
  readonly output: number;
  /** The class in which the packet leaves; 0 when it is delivered. */
  readonly class: number;
  /** The cycle in which the handler began on its header. */
  readonly routed: number;
  readonly instructions: number;
  /** The source line of the `OUT` or `ALT` that the packet followed. */
  readonly file: string;
  readonly line: number;
}

/** Leaves out any hop whose routing began before the observer was attached. */
export function hopObserver(
  onHop: (row: HopRow) => void,
  only: { readonly packet?: number; readonly router?: number } = {},
): Required<Pick<NetworkObserver, "routed" | "granted">> {
  const decisions = new Map<number, readonly [cycle: number, instructions: number]>();
  return {
    routed({ packets, cycleUnderWay }: Network, packet, instructions) {
      if (only.packet === undefined || only.packet === packets.data[packet + Packet.Id])
        decisions.set(packet, [cycleUnderWay, instructions]);
    },
    granted(network, key) {
      const { graph, core } = network;
      const { data } = network.packets;
      const { input = 0, packets, candidates } = core.inspector.buffer(key);
      const [packet] = packets;
      const [{ output, vcClass, address }] = candidates;
      const decision = decisions.get(packet);
      const router = graph.inputRouter[input];
      if (!decisions.delete(packet) || !decision || (only.router ?? router) !== router) return;
      const { file, line } = network.placeOf(router, address);
      onHop({
        cycle: network.cycleUnderWay,
        packet: data[packet + Packet.Id],
        source: data[packet + Packet.Source],
        destination: data[packet + Packet.Destination],
        router,
        input: input - graph.firstInput[router],
        output: output - graph.firstOutput[router],
        class: graph.outputPeer[output] < NO_PEER ? 0 : vcClass,
        routed: decision[0],
        instructions: decision[1],
        file,
        line,
      });
    },
  };
}
