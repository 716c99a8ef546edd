/** What only some router options need to remember of a packet. It is kept apart, so that other runs' records stay short. */
import { enlarged } from "../../../support/index.js";
import type { Step } from "../../cycle-loop.js";
import type { LaneList } from "../../lane-list.js";
import { NO_PACKET, Packet } from "../../packets.js";
import type { Datapath } from "../datapath.js";

export interface PacketTable {
  get(packet: number, field: number): number;
  set(packet: number, field: number, value: number): void;
}

/** A packet's fields keep whatever the last packet with its record left there. */
export function createPacketTable({ arena, packets }: Datapath, fields: number): PacketTable {
  const table = arena.keep<{ cells: Int32Array }>({ cells: new Int32Array(fields) });
  const cellOf = (packet: number, field: number): number =>
    (packet / packets.width) * fields + field;
  return {
    get: (packet, field) => table.cells[cellOf(packet, field)],
    set(packet, field, value) {
      const cell = cellOf(packet, field);
      if (cell >= table.cells.length) table.cells = enlarged(table.cells, cell + 1);
      table.cells[cell] = value;
    },
  };
}

/** A step, to follow injection, that visits each packet whose head has just left its terminal. */
export function forEachInjected(
  { vcs, front, back, packets }: Datapath,
  awake: LaneList,
  visit: (input: number, packet: number) => void,
): Step {
  return (now) => {
    for (let at = 0; at < awake.length; at++) {
      const input = awake.items[at];
      for (let lane = input * vcs; lane < (input + 1) * vcs; lane++)
        if (front[lane] !== NO_PACKET && packets.data[back[lane] + Packet.Injected] === now)
          visit(input, back[lane]);
    }
  };
}
