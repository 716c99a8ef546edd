/**
 * Finds the cycles that links lose to their credit loops. Only a network whose buffers are too shallow for some loop, or that waits
 * for each tail's credit, has this step.
 *
 * A link loses a cycle when it sends nothing, a flit waits for a credit, and the buffer beyond is empty. All of that buffer's
 * credits are then on the wires. Had the buffer held flits, the cause would have been congestion further on.
 */
import { LIMITS, mix, sum } from "../../support/index.js";
import { Offer } from "../candidates.js";
import type { CreditLoops } from "../core.js";
import type { Step } from "../cycle-loop.js";
import { NO_LANE } from "../lane-list.js";
import { NO_PACKET, Packet } from "../packets.js";
import { flowStates } from "../statechart.js";
import {
  depthToCover,
  injectionLoop,
  longestLoop,
  onePacketRate,
  outputLoop,
  streamingRate,
} from "./credit-loop.js";
import type { Datapath } from "./datapath.js";
import type { InjectionStage } from "./injection-stage.js";
import type { RangeFinder } from "./lane-ranges.js";

export interface CreditMonitor {
  readonly loops: CreditLoops;
  /** Runs at the end of a cycle, because it reads the buffers of other routers. */
  readonly step: Step;
}

/** Looking at every cycle would slow a long run by up to half, so after the first few, one cycle in `SAMPLED` stands for them all. */
const [EXACT_CYCLES, SAMPLED] = [4096, 8];

/** The cycles that this one stands for. A hash picks the sample, as a stride could fall into step with a loop. */
function sampleWeight(cycle: number): number {
  if (cycle < EXACT_CYCLES) return 1;
  return mix(cycle) % SAMPLED === 0 ? SAMPLED : 0;
}

export function createCreditMonitor(
  datapath: Datapath,
  rangeFor: RangeFinder,
  injection: InjectionStage,
  flitsSent: Int32Array,
): CreditMonitor | undefined {
  const {
    arena,
    graph,
    options,
    vcs,
    firstEjection,
    firstSink,
    outputLanes,
    classFirsts,
    classEnds,
  } = datapath;
  const { bufferFlits, switching, waitForTailCredit, longestPacket = 1 } = options;
  /** A buffer that takes one packet at a time has no use for more room than that packet's. */
  const depthFor = (loop: number): number =>
    Math.min(
      depthToCover(loop, switching, longestPacket),
      waitForTailCredit ? longestPacket : Infinity,
    );
  const depthNeeded = depthFor(longestLoop(graph, options));
  const isShallow = bufferFlits < depthNeeded;
  if (!isShallow && !waitForTailCredit) return undefined;

  const { credits, holder, flits, state, output, outputClass, target, sending, awaiting } =
    datapath;
  const { firstOffer, offers } = datapath.candidates;
  const { awake, pending, flitsInjected } = injection;
  const { forwarding, awaitingOutput } = flowStates();
  const outputs = graph.outputPeer.length;
  const links = outputs + graph.inputPeer.length;
  /** Whether a head needs credits for its whole packet. One that needs an empty buffer would gain nothing from a deeper one. */
  const needsRoom = switching !== "wormhole" && !waitForTailCredit;
  // These are by link, as `CreditLoops` numbers them. A cycle is stored as one more than its number.
  const [lostCycles, seenAt, sentThen, idleAt] = [0, 1, 2, 3].map(() => arena.ints(links));
  /** By output, a bit for each class that has used it. */
  const classesUsed = arena.ints(outputs);
  /** By link, where heads need room: the flits of the shortest packet that has been seen to use it. */
  const shortest = arena.ints(needsRoom ? links : 0).fill(longestPacket);
  const sendingLanes = sending.items;
  const starved = new Int32Array(sendingLanes.length);
  const holdsTerminals = graph.injections.some(
    (input) => bufferFlits < depthFor(injectionLoop(graph, input, options)),
  );

  /** A flit waits for a credit of lane `beyond`. The link was idle in this cycle if it has sent nothing since the last. */
  function waits(link: number, sent: number, beyond: number, now: number): void {
    if (seenAt[link] !== now + 1) {
      if (seenAt[link] === now && sentThen[link] === sent) idleAt[link] = now + 1;
      seenAt[link] = now + 1;
      sentThen[link] = sent;
    }
    const isEmpty = beyond < firstEjection ? flits[beyond] === 0 : beyond < firstSink;
    if (idleAt[link] !== now + 1 || !isEmpty) return;
    idleAt[link] = 0;
    lostCycles[link] += sampleWeight(now);
  }

  function watchBodies(now: number): void {
    const { length } = sending;
    let count = 0;
    // A branch on each lane would often be mispredicted.
    for (let at = 0; at < length; at++) {
      const lane = (starved[count] = sendingLanes[at]);
      count += +(credits[target[lane]] === 0) & +(flits[lane] > 0) & +(state[lane] === forwarding);
    }
    for (let at = 0; at < count; at++) {
      const port = output[starved[at]];
      waits(port, flitsSent[port], target[starved[at]], now);
    }
  }

  function noteClasses(): void {
    if (datapath.loaded.classes === 1) return;
    for (let at = 0; at < sending.length; at++)
      classesUsed[output[sendingLanes[at]]] |= 1 << outputClass[sendingLanes[at]];
  }

  /** Gives the packet's flits. */
  function noteLength(link: number, packet: number): number {
    const length = datapath.packets.data[packet + Packet.Flits];
    shortest[link] = Math.min(shortest[link], length);
    return length;
  }

  function noteLengths(): void {
    for (let at = 0; at < sending.length; at++) {
      const lane = sendingLanes[at];
      if (state[lane] === forwarding) noteLength(output[lane], datapath.front[lane]);
    }
  }

  function watchHead(lane: number, port: number, vcClass: number, now: number): void {
    if (outputLanes[port] < firstEjection && datapath.mustBeEmpty[vcClass] !== 0) return;
    const { first, end, needed } = rangeFor(lane, port, vcClass);
    for (let beyond = first; beyond < end; beyond++)
      if (holder[beyond] === NO_LANE && credits[beyond] < needed)
        waits(port, flitsSent[port], beyond, now);
  }

  function watchHeads(now: number): void {
    const { data } = offers;
    for (let at = 0; at < awaiting.length; at++) {
      const lane = awaiting.items[at];
      if (state[lane] !== awaitingOutput) continue;
      if (firstOffer[lane] === 0) watchHead(lane, output[lane], outputClass[lane], now);
      for (let offer = firstOffer[lane]; offer !== 0; offer = data[offer + Offer.Next])
        watchHead(lane, data[offer + Offer.Output], data[offer + Offer.Class], now);
    }
  }

  /** A terminal that is awake and sends nothing lacks credits. */
  function watchTerminals(now: number): void {
    for (let at = 0; at < awake.length; at++) {
      const input = awake.items[at];
      const hasHead = needsRoom && pending[input] !== NO_PACKET;
      const needed = hasHead ? noteLength(outputs + input, pending[input]) : 1;
      for (let lane = input * vcs; lane < (input + 1) * vcs; lane++)
        if (credits[lane] < needed) waits(outputs + input, flitsInjected[input], lane, now);
    }
  }

  /** Traffic has only the virtual channels of its ranges, and between routers only those of its classes. */
  function usableVcs(link: number): number {
    const isUsable = new Uint8Array(vcs);
    if (link >= outputs || (graph.outputPeer[link] < 0 && !options.ejectByClass)) {
      for (const [first, last] of datapath.ranges.all) isUsable.fill(1, first, last + 1);
      return sum(isUsable);
    }
    const used = classesUsed[link] || -1;
    for (const index of datapath.ranges.all.keys())
      for (let vcClass = 0; vcClass < datapath.loaded.classes; vcClass++) {
        const bound = index * LIMITS.classes + vcClass;
        if (used & (1 << vcClass)) isUsable.fill(1, classFirsts[bound], classEnds[bound]);
      }
    return sum(isUsable);
  }

  const loopOf = (link: number): number =>
    link < outputs
      ? outputLoop(graph, link, options)
      : injectionLoop(graph, link - outputs, options);

  /** The link's flits per cycle with buffers of this depth. Where packets differ, it supposes the length that suits the link best. */
  function computeRate(link: number, depth: number): number {
    // A terminal passes on each flit as it comes.
    const ejects = link < outputs && graph.outputPeer[link] < 0;
    const lane = {
      depth,
      switching: ejects && switching === "store-and-forward" ? "cut-through" : switching,
      packetFlits: needsRoom ? shortest[link] : longestPacket,
    };
    return (
      usableVcs(link) * (waitForTailCredit ? onePacketRate : streamingRate)(loopOf(link), lane)
    );
  }

  return {
    loops: {
      lostCycles,
      ceiling: (link) =>
        waitForTailCredit || bufferFlits < depthFor(loopOf(link))
          ? computeRate(link, bufferFlits)
          : Infinity,
      remedy(link) {
        const needsVcs = waitForTailCredit && (!isShallow || computeRate(link, depthNeeded) < 1);
        return { ...(isShallow && { bufferFlits: depthNeeded }), ...(needsVcs && { needsVcs }) };
      },
    },
    step(now) {
      // To know that a link was idle, the cycle before must have been seen too.
      if (sampleWeight(now) + sampleWeight(now + 1) === 0) return;
      if (isShallow) watchBodies(now);
      noteClasses();
      if (needsRoom) {
        noteLengths();
        watchHeads(now);
      }
      if (holdsTerminals) watchTerminals(now);
    },
  };
}
