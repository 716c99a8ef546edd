/**
 * A router that routes one hop ahead decides while the head is still upstream, and so from the credits that were in use
 * then. Here firmware runs at its usual time, but `OCC` reads the counts that were noted when the head was sent.
 */
import { largestOf } from "../../../support/index.js";
import type { Routing } from "../../core.js";
import type { Step } from "../../cycle-loop.js";
import { type LaneList, NO_LANE } from "../../lane-list.js";
import { NO_PACKET, Packet } from "../../packets.js";
import type { Datapath } from "../datapath.js";
import { createPacketTable, forEachInjected } from "./packet-table.js";

export interface EarlyOccupancy {
  readonly afterInjection: Step;
  /** For the switch's winners, before they cross. */
  readonly beforeTraversal: (winners: LaneList) => void;
  /** While the routing that this returns decides, `occupancy` gives the packet's counts. */
  readonly around: (routing: Routing) => Routing;
  readonly occupancy: (output: number) => number;
}

export function createEarlyOccupancy(datapath: Datapath, awake: LaneList): EarlyOccupancy {
  const { packets, link, front, left, target, outputLanes, firstEjection } = datapath;
  const { inputRouter, outputRouter, firstOutput } = datapath.graph;
  const ports = largestOf(firstOutput, (first, at) => first - firstOutput[at - 1] || 0);
  const noted = createPacketTable(datapath, ports);
  const deciding = { packet: NO_PACKET };

  function note(input: number, packet: number): void {
    const first = firstOutput[inputRouter[input]];
    for (let output = first; output < firstOutput[inputRouter[input] + 1]; output++)
      if (outputLanes[output] !== NO_LANE)
        noted.set(packet, output - first, datapath.occupancy(output));
  }

  return {
    afterInjection: forEachInjected(datapath, awake, note),
    beforeTraversal({ items, length }) {
      for (let at = 0; at < length; at++) {
        const lane = items[at];
        const isHead = left[lane] === packets.data[front[lane] + Packet.Flits];
        if (isHead && target[lane] < firstEjection) note(link[target[lane]], front[lane]);
      }
    },
    around: (routing) => ({
      get decision() {
        return routing.decision;
      },
      get headers() {
        return routing.headers;
      },
      changesHeader: routing.changesHeader,
      route(input, vcClass, packet) {
        deciding.packet = packet;
        try {
          return routing.route(input, vcClass, packet);
        } finally {
          deciding.packet = NO_PACKET;
        }
      },
    }),
    occupancy: (output) =>
      deciding.packet === NO_PACKET
        ? datapath.occupancy(output)
        : noted.get(deciding.packet, output - firstOutput[outputRouter[output]]),
  };
}
