/** Adds to a core's waits those that pass through a memory: a request waits for it, and it waits to send a reply. */
import { type Blockages, type BufferView, type Core, Packet } from "../../router/index.js";
import type { RecordPool, Wait } from "../../router/index.js";
import type { MachineTerminals } from "./terminals.js";

export function throughMemories(
  { blockages, inspector, clock }: Core,
  terminals: MachineTerminals,
  packets: RecordPool,
): Blockages {
  /** None unless every way on is to such a memory. */
  function waitsOf({ state, candidates, packets: [front] }: BufferView): Wait[] {
    if (state !== "awaitingOutput") return [];
    const ways = candidates.map((candidate) => {
      const memory = terminals.refusing(candidate.output, front, clock.now);
      const buffers = memory === undefined ? [] : terminals.blockersOf(memory, clock.now);
      return buffers.map((buffer) => ({ ...candidate, buffer }));
    });
    return ways.some(({ length }) => length === 0) ? [] : ways.flat();
  }

  const isHeldUp = (packet: number): boolean =>
    terminals.blockersOf(packets.data[packet + Packet.Destination], clock.now).length > 0;

  return {
    buffers: blockages.buffers,
    list(pairs) {
      blockages.list(pairs);
      for (const view of inspector.holding(isHeldUp)) {
        for (const { buffer } of waitsOf(view)) {
          pairs.push(view.key);
          pairs.push(buffer);
        }
      }
    },
    describe(buffer) {
      const waits = waitsOf(inspector.buffer(buffer));
      return { ...blockages.describe(buffer), ...(waits.length > 0 && { waits }) };
    },
  };
}
