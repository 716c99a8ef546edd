/** Adds to a core's waits those that pass through a memory: a request waits for it, and it waits to send a reply. */
import { type Blockages, type BufferView, type Core, Packet } from "../../router/index.js";
import type { RecordPool, Wait } from "../../router/index.js";
import type { MachineTerminals } from "./terminals.js";

export function throughMemories(
  { blockages, inspector, clock }: Core,
  terminals: MachineTerminals,
  packets: RecordPool,
  hasLatches: boolean,
): Blockages {
  /** The packet, if any, that must enter the terminal beyond an output before a buffer's front can move. */
  function nextAt(output: number, { state, packets: [front] }: BufferView): number | undefined {
    if (!hasLatches || !terminals.doors?.takesOnlyRequests(output))
      return state === "awaitingOutput" ? front : undefined;
    const [{ credits, unsent, packets: latched }] = inspector.beyond(output);
    const isWhole = credits === 0 && unsent === packets.data[latched[0] + Packet.Flits];
    return isWhole ? latched[0] : undefined;
  }

  /** None unless every way on is to such a memory. */
  function waitsOf(view: BufferView): Wait[] {
    const ways = view.candidates.map((candidate) => {
      const next = nextAt(candidate.output, view);
      const memory =
        next === undefined ? undefined : terminals.refusing(candidate.output, next, clock.now);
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
