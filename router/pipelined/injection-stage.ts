/** The sending side of the terminals' links: one packet at a time, and one flit a cycle. */
import { RandomStreams, pinnedInts } from "../../support/index.js";
import type { ReplyInjection } from "../admission.js";
import type { Terminals } from "../core.js";
import {
  type AwakeInputs,
  type LaneList,
  NO_LANE,
  createAwakeInputs,
  createLaneList,
} from "../lane-list.js";
import { NO_PACKET, Packet } from "../packets.js";
import type { Datapath } from "./datapath.js";

/** What streaming needs of a stage that sends one packet at a time. The arrays are by input. */
export interface InjectionLinks {
  /** The lanes to which a flit has been sent in this cycle. */
  readonly sent: LaneList;
  readonly flitsLeft: Int32Array;
  readonly flitsInjected: Int32Array;
  /** 1 while a terminal has booked its link, and so sends no single flit. */
  readonly isStreaming: Int32Array;
}

export interface InjectionStage extends Omit<AwakeInputs, "isAwake"> {
  /** By input, a packet that has no lane yet. */
  readonly pending: Int32Array;
  /** All such packets, where an input can have several. */
  readonly allPending?: (input: number) => number[];
  readonly flitsInjected: Int32Array;
  readonly replyInjection: ReplyInjection;
  readonly send: (now: number) => void;
  readonly links?: InjectionLinks;
}

/** For terminals that have several queues. `serve` gives the lane that an input sends a flit to, and settles whether it stays awake. */
export function createSendStep(
  datapath: Datapath,
  { awake, isAwake }: Omit<AwakeInputs, "wake">,
  serve: (input: number, now: number) => number,
): InjectionStage["send"] {
  const sent = new Int32Array(datapath.graph.injections.length);
  return (now) => {
    const { items, length } = awake;
    let count = 0;
    awake.length = 0;
    for (let at = 0; at < length; at++) {
      const lane = serve(items[at], now);
      if (lane !== NO_LANE) sent[count++] = lane;
      if (isAwake[items[at]] !== 0) items[awake.length++] = items[at];
    }
    datapath.schedule(datapath.flitsDue, now, 1, 1, sent, count);
  };
}

export function createInjectionStage(datapath: Datapath, terminals: Terminals): InjectionStage {
  const { arena, graph, vcs, packets, credits, flitsDue, ranges } = datapath;
  const { firsts, ends } = ranges;
  const hasRanges = ranges.all.length > 1;
  const restarts = datapath.options.injection === "shared-first-vc";
  const inputs = graph.inputPeer.length;
  const isRandom = datapath.options.randomInjectionVc ?? false;
  const random = new RandomStreams(
    arena,
    datapath.options.seed,
    "injection",
    isRandom ? inputs : 0,
  );
  const pending = arena.ints(inputs);
  const flitsLeft = arena.ints(inputs);
  const flitsInjected = arena.ints(inputs);
  /** The virtual channel that is in use, or was last. */
  const currentVc = arena.ints(inputs).fill(vcs - 1);
  const { awake, isAwake, wake } = createAwakeInputs(arena, graph);
  const awakeInputs = awake.items;
  const sentList = createLaneList(graph.injections.length);
  const sent = sentList.items;
  const isStreaming = pinnedInts(inputs);

  const pendingFlits = (input: number): number =>
    pending[input] === NO_PACKET ? 0 : packets.data[pending[input] + Packet.Flits];

  /** Gets a packet, and tries to get it a lane. Sends the input to sleep if its terminal has none. */
  function prepare(input: number, now: number): void {
    const packet = (pending[input] ||= terminals.nextPacket(input, now));
    if (packet === NO_PACKET) {
      isAwake[input] = 0;
      return;
    }
    const first = input * vcs;
    const needed = Math.max(1, datapath.creditsNeeded(packet));
    const index = hasRanges ? ranges.indexOf(packet) : 0;
    const least = firsts[index];
    const end = ends[index];
    const isOutside = hasRanges && (currentVc[input] < least || currentVc[input] >= end);
    let vc = isOutside ? end - 1 : currentVc[input];
    if (isRandom) vc = least + random.below(input, end - least);
    for (let tries = isRandom || (isOutside && restarts) ? 1 : end - least; tries > 0; tries--) {
      if (++vc === end) vc = least;
      if (credits[first + vc] < needed) continue;
      datapath.enqueue(first + vc, packet);
      packets.data[packet + Packet.Injected] = now;
      pending[input] = NO_PACKET;
      flitsLeft[input] = packets.data[packet + Packet.Flits];
      currentVc[input] = vc;
      return;
    }
  }

  return {
    pending,
    flitsInjected,
    awake,
    wake,
    links: { sent: sentList, flitsLeft, flitsInjected, isStreaming },
    replyInjection: {
      unsent: (input) => flitsLeft[input] + pendingFlits(input),
      blockers: (input, flits) =>
        flitsLeft[input] > 0
          ? datapath.oneIfFull(input * vcs + currentVc[input])
          : datapath.allIfFull(input * vcs, (input + 1) * vcs, pendingFlits(input) || flits),
    },
    send(now) {
      const { length } = awake;
      let kept = 0;
      let count = 0;
      for (let at = 0; at < length; at++) {
        const input = awakeInputs[at];
        if (flitsLeft[input] === 0) prepare(input, now);
        const lane = input * vcs + currentVc[input];
        const sends = +(flitsLeft[input] > 0) & +(credits[lane] > 0) & ~isStreaming[input];
        awakeInputs[kept] = input;
        kept += isAwake[input];
        credits[lane] -= sends;
        flitsLeft[input] -= sends;
        flitsInjected[input] += sends;
        sent[count] = lane;
        count += sends;
      }
      awake.length = kept;
      sentList.length = count;
      datapath.schedule(flitsDue, now, 1, 1, sent, count);
    },
  };
}
