/** Replies enter by the last lane of a terminal's link, and have the link before its requests whenever they have room. */
import type { ReplyInjection } from "../admission.js";
import type { Terminals } from "../core.js";
import { Packet } from "../packets.js";
import type { Queues } from "../queues/queues.js";
import type { Lanes } from "./lanes.js";
import type { Links } from "./links.js";

export interface ReplyLane extends ReplyInjection {
  /** Says whether a flit went. */
  readonly send: (input: number, now: number) => boolean;
  readonly hasAny: (input: number, now: number) => boolean;
}

export function createReplyLane(
  lanes: Lanes,
  { isFlitByFlit, hasRoom }: Queues,
  { open, inject }: Links,
  terminals: Terminals,
): ReplyLane {
  const { arena, graph, vcs, packets } = lanes;
  const [sending, flitsLeft] = [0, 1].map(() => arena.ints(graph.inputPeer.length));
  const laneOf = (input: number): number => (input + 1) * vcs - 1;
  const nextFlits = (input: number, now: number): number => terminals.replyFlits?.(input, now) ?? 0;
  const canGo = (input: number, flits: number, now: number): boolean =>
    flitsLeft[input] > 0
      ? !isFlitByFlit || hasRoom(laneOf(input), 1, now)
      : hasRoom(laneOf(input), flits, now);

  return {
    send(input, now) {
      const lane = laneOf(input);
      const flits = flitsLeft[input] || nextFlits(input, now);
      if (flits === 0 || !canGo(input, flits, now)) return false;
      if (flitsLeft[input] === 0) {
        const packet = terminals.nextReply?.(input);
        if (!packet) return false;
        sending[input] = lanes.newEntry(packet, lane, 0, flits);
        flitsLeft[input] = open(lane, sending[input], now);
        packets.data[packet + Packet.Injected] = now;
      }
      flitsLeft[input]--;
      inject(lane, sending[input], now);
      return true;
    },
    hasAny: (input, now) => flitsLeft[input] > 0 || nextFlits(input, now) > 0,
    unsent: (input) => flitsLeft[input],
    blockers: (input, flits, now) => (canGo(input, flits, now) ? [] : [laneOf(input)]),
  };
}
