/**
 * The sending side of the terminals' links, where replies have lanes and a queue of their own. A reply starts before a
 * request. A packet keeps the link while it has credits, and while it has none the other kind may pass it.
 */
import type { Terminals } from "../core.js";
import { NO_LANE, createAwakeInputs } from "../lane-list.js";
import { NO_PACKET, Packet } from "../packets.js";
import type { Datapath } from "./datapath.js";
import { type InjectionStage, createSendStep } from "./injection-stage.js";
import type { VcRanges } from "./vc-ranges.js";

const [REQUESTS, REPLIES] = [0, 1];

export function createSplitInjection(
  datapath: Datapath,
  terminals: Terminals,
  ranges: VcRanges,
): InjectionStage {
  const { arena, graph, vcs, packets, credits } = datapath;
  const inputs = graph.inputPeer.length;
  const { firsts, ends } = ranges;
  const needsRoom = datapath.options.switching !== "wormhole";
  const [pending, lastKind, flitsInjected] = [0, 1, 2].map(() => arena.ints(inputs));
  // These two are by `2 × input + kind`.
  const flitsLeft = arena.ints(2 * inputs);
  const currentLane = arena.ints(2 * inputs).fill(NO_LANE);
  const { awake, isAwake, wake } = createAwakeInputs(arena, graph);

  function freeLane(input: number, kind: number, flits: number): number {
    const index =
      kind === REPLIES
        ? ranges.indexFor(terminals.replyKind?.(input) ?? 0, REPLIES)
        : ranges.indexOf(pending[input]);
    const first = input * vcs + firsts[index];
    const end = input * vcs + ends[index];
    const other = 2 * input + 1 - kind;
    // Where ranges overlap, the other queue's packet may be part of the way into one of these lanes.
    const taken = flitsLeft[other] > 0 ? currentLane[other] : NO_LANE;
    const needed = Math.max(needsRoom ? flits : 1, datapath.creditsNeeded(NO_PACKET));
    for (let tried = first, lane = currentLane[2 * input + kind]; tried < end; tried++) {
      if (++lane < first || lane >= end) lane = first;
      if (credits[lane] >= needed && lane !== taken) return lane;
    }
    return NO_LANE;
  }

  /** The length of the packet that is to start next, or 0. */
  function waitingFlits(input: number, kind: number, now: number): number {
    if (kind === REPLIES) return terminals.replyFlits?.(input, now) ?? 0;
    const packet = (pending[input] ||= terminals.nextPacket(input, now));
    return packet === NO_PACKET ? 0 : packets.data[packet + Packet.Flits];
  }

  /** Starts a packet if none of this kind is under way. Says whether a flit can go. */
  function isReady(input: number, kind: number, now: number): boolean {
    const queue = 2 * input + kind;
    if (flitsLeft[queue] > 0) {
      isAwake[input] = 1;
      return credits[currentLane[queue]] > 0;
    }
    const flits = waitingFlits(input, kind, now);
    if (flits === 0) return false;
    isAwake[input] = 1;
    const lane = freeLane(input, kind, flits);
    if (lane === NO_LANE) return false;
    const packet = kind === REPLIES ? terminals.nextReply?.(input) : pending[input];
    if (!packet) return false;
    if (kind === REQUESTS) pending[input] = NO_PACKET;
    datapath.enqueue(lane, packet);
    packets.data[packet + Packet.Injected] = now;
    flitsLeft[queue] = flits;
    currentLane[queue] = lane;
    return true;
  }

  /** The lane that takes a flit. Sends the input to sleep if it has nothing of either kind. */
  function sendFlit(input: number, now: number): number {
    let kind = lastKind[input] === REQUESTS && flitsLeft[2 * input] > 0 ? REQUESTS : REPLIES;
    isAwake[input] = 0;
    if (!isReady(input, kind, now) && !isReady(input, (kind = 1 - kind), now)) return NO_LANE;
    const lane = currentLane[2 * input + kind];
    lastKind[input] = kind;
    flitsLeft[2 * input + kind]--;
    credits[lane]--;
    flitsInjected[input]++;
    return lane;
  }

  return {
    pending,
    flitsInjected,
    awake,
    wake,
    replyInjection: {
      unsent: (input) => flitsLeft[2 * input + REPLIES],
      blockers: (input, flits) =>
        flitsLeft[2 * input + REPLIES] > 0
          ? datapath.oneIfFull(currentLane[2 * input + REPLIES])
          : datapath.allIfFull(input * vcs + firsts[REPLIES], input * vcs + ends[REPLIES], flits),
    },
    send: createSendStep(datapath, { awake, isAwake }, sendFlit),
  };
}
