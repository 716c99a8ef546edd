/** The sending side of the terminals' links: one packet at a time, and unless the queues take it whole, one flit a cycle. */
import type { ReplyInjection } from "../admission.js";
import type { Terminals } from "../core.js";
import { type AwakeInputs, createAwakeInputs } from "../lane-list.js";
import { NO_PACKET, Packet } from "../packets.js";
import type { Queues } from "../queues/queues.js";
import type { Lanes } from "./lanes.js";
import type { Links } from "./links.js";
import { createReplyLane } from "./reply-lane.js";

export interface Injection extends Omit<AwakeInputs, "isAwake"> {
  /** By input: a packet that has no room yet, the entry that is being sent, and that entry's unsent flits. */
  readonly pending: Int32Array;
  readonly sending: Int32Array;
  readonly flitsLeft: Int32Array;
  readonly replyInjection: ReplyInjection;
  readonly send: (now: number) => void;
}

export function createInjection(
  lanes: Lanes,
  queues: Queues,
  links: Links,
  terminals: Terminals,
): Injection {
  const { arena, graph, vcs, packets } = lanes;
  const [{ isFlitByFlit, hasRoom }, { open, inject }] = [queues, links];
  const [pending, sending, flitsLeft] = [0, 1, 2].map(() => arena.ints(graph.inputPeer.length));
  const { awake, isAwake, wake } = createAwakeInputs(arena, graph);
  const awakeInputs = awake.items;

  const replies = terminals.admission?.keepsRepliesApart
    ? createReplyLane(lanes, queues, links, terminals)
    : undefined;
  const isSplit = replies !== undefined;
  const pendingFlits = (input: number): number =>
    pending[input] === NO_PACKET ? 0 : packets.data[pending[input] + Packet.Flits];

  /** A terminal is asked only when there is room, so that it knows which packets could not be sent. */
  function begins(input: number, lane: number, now: number): boolean {
    if (!hasRoom(lane, 1, now)) return false;
    const packet = (pending[input] ||= terminals.nextPacket(input, now));
    if (packet === NO_PACKET) {
      isAwake[input] = 0;
      return false;
    }
    const flits = packets.data[packet + Packet.Flits];
    if (!hasRoom(lane, flits, now)) return false;
    flitsLeft[input] = open(lane, (sending[input] = lanes.newEntry(packet, lane, 0, flits)), now);
    packets.data[packet + Packet.Injected] = now;
    pending[input] = NO_PACKET;
    return true;
  }

  return {
    pending,
    sending,
    flitsLeft,
    awake,
    wake,
    replyInjection: replies ?? {
      unsent: (input) => flitsLeft[input] + pendingFlits(input),
      blockers(input, flits, now) {
        const lane = input * vcs;
        const canGo =
          flitsLeft[input] > 0
            ? !isFlitByFlit || hasRoom(lane, 1, now)
            : hasRoom(lane, pendingFlits(input) || flits, now);
        return canGo ? [] : [lane];
      },
    },
    send(now) {
      const { length } = awake;
      let kept = 0;
      for (let at = 0; at < length; at++) {
        const input = awakeInputs[at];
        const lane = input * vcs;
        if (
          !(isSplit && replies.send(input, now)) &&
          (flitsLeft[input] === 0
            ? begins(input, lane, now)
            : !isFlitByFlit || hasRoom(lane, 1, now))
        ) {
          flitsLeft[input]--;
          inject(lane, sending[input], now);
        }
        if (isSplit && replies.hasAny(input, now)) isAwake[input] = 1;
        awakeInputs[kept] = input;
        kept += isAwake[input];
      }
      awake.length = kept;
    },
  };
}
