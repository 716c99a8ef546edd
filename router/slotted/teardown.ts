/** The source of a blocked circuit makes its next flit the last, and each link is freed as that one passes. */
import type { IntList } from "../../support/index.js";
import type { Step } from "../cycle-loop.js";
import { NO_LANE } from "../lane-list.js";
import { Packet } from "../packets.js";
import type { Queues } from "../queues/queues.js";
import { NO_RESOURCE } from "./arbitration-round.js";
import type { Injection } from "./injection.js";
import { Entry, type Lanes } from "./lanes.js";
import type { Muxes } from "./muxes.js";

export function createTeardown(
  { graph, packets, entries, used, target, targetLane }: Lanes,
  { book }: Queues,
  { sending, flitsLeft }: Injection,
  muxes: Muxes | undefined,
  blocked: IntList,
): Step {
  /** The head has passed every lane of the path, so the packet is at the front of each. */
  function cut(input: number, now: number): void {
    const { data } = entries;
    const spared = flitsLeft[input] - 1;
    flitsLeft[input] = 1;
    for (let entry = sending[input]; ;) {
      const lane = data[entry + Entry.Lane];
      data[entry + Entry.Flits] -= spared;
      if (lane === NO_LANE) return;
      used[lane] -= spared;
      book?.(lane, -spared, now);
      if (muxes && muxes.muxOf[lane] !== NO_RESOURCE && targetLane[lane] !== NO_LANE)
        muxes.freeAt[muxes.muxOf[lane]] -= spared;
      entry = target[lane];
    }
  }

  return (now) => {
    for (let at = 0; at < blocked.length; at++) {
      const packet = blocked.items[at];
      const source = packets.data[packet + Packet.Source];
      const end = graph.firstInjection[source + 1];
      for (let link = graph.firstInjection[source]; link < end; link++) {
        const input = graph.injections[link];
        if (flitsLeft[input] > 1 && entries.data[sending[input] + Entry.Packet] === packet)
          cut(input, now);
      }
    }
  };
}
