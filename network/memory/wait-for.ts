/** Adds to a core's waits those that pass through a memory: a request waits for it, and it waits to send a reply. */
import {
  type WaitForGraph,
  type BufferView,
  type Core,
  Packet,
  type RecordPool,
} from "../../router/index.js";
import type { MemoryTerminals } from "./terminals.js";

export function withMemoryWaits(
  { waitFor, inspector, clock }: Core,
  terminals: MemoryTerminals,
  packets: RecordPool,
  hasLatches: boolean,
): WaitForGraph {
  /** The packet, if any, that must enter the terminal beyond an output before a buffer's front can move. */
  function nextAt(output: number, { state, packets: [front] }: BufferView): number | undefined {
    if (!hasLatches || !terminals.admission?.takesOnlyRequests(output))
      return state === "awaitingOutput" ? front : undefined;
    const [{ credits, unsent, packets: latched }] = inspector.beyond(output);
    const isWhole = credits === 0 && unsent === packets.data[latched[0] + Packet.Flits];
    return isWhole ? latched[0] : undefined;
  }

  function atEjection(buffer: number, output: number): number[] {
    const next = nextAt(output, inspector.buffer(buffer));
    const memory = next === undefined ? undefined : terminals.refusing(output, next, clock.now);
    return memory === undefined ? [] : terminals.findReplyBlockers(memory, clock.now);
  }

  return {
    buffers: waitFor.buffers,
    list: (pairs) => waitFor.list(pairs, atEjection),
    listWaits: (key) =>
      waitFor.listWaits(key).flatMap((wait) => {
        const buffers = atEjection(key, wait.output);
        return buffers.length > 0 ? buffers.map((buffer) => ({ ...wait, buffer })) : [wait];
      }),
  };
}
