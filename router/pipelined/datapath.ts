/**
 * The buffers and links of every router, which the pipeline's stages share.
 *
 * A *link* is a one-way connection: first one for each router input, then one for each ejection and each sink. A
 * *lane* is one virtual channel of a link, and is number `link × vcs + vc`. It holds both ends: the
 * sender's credits, and the receiver's buffer. Flits are not stored: a buffer is a count of flits
 * and a queue of packets.
 *
 * Each field is an array of its own, and each stage is a closure over those that it uses. The
 * JavaScript compiler then takes their addresses and lengths as constants. The arrays are as narrow
 * as the limits allow, so that more of a large network fits in the caches.
 */
import { type Arena, LIMITS, Wheel, consecutive, maximum, sumBy } from "../../support/index.js";
import { type Graph, NO_PEER } from "../../topology/index.js";
import { Candidates } from "../candidates.js";
import { type LaneList, NO_LANE, createLaneList } from "../lane-list.js";
import { NO_PACKET, Packet, type RecordPool } from "../packets.js";
import { type PipelinedOptions, hasOutputQueues, portsPerInput } from "./options.js";
import { StepClock } from "./step-clock.js";
import { VcRanges } from "./vc-ranges.js";

/** Added to the state of a lane that is forwarding, while it need not bid because it streams. */
export const STREAMING = 0x80;

/** The sizes of the flits' wheel and the credits' wheel: the usual delay, and the most items in a cycle. */
function wheelSizes(options: PipelinedOptions, links: number, longest: number): [number, number][] {
  const { vcs } = options;
  const inRouter =
    options.crossbarDelay + (hasOutputQueues(options) ? vcs * options.bufferFlits : 0);
  // A link carries one flit in a cycle, and a credit for each of its ports on the switch.
  return [
    [inRouter + longest + 1, links],
    [inRouter + 2 * longest + 2 + options.creditDelay, links * portsPerInput(options)],
  ];
}

export function bytesOfWheels(options: PipelinedOptions, links: number): number {
  const sizes = wheelSizes(options, links, options.linkLatency);
  return sumBy(sizes, (size) => Wheel.bytesFor(...size));
}

export class Datapath {
  readonly vcs: number;
  readonly lanes: number;
  readonly stepClock: StepClock;
  /** Lanes from this one on end at a terminal. */
  readonly firstEjection: number;
  /** And those from this one on end nowhere. An output that has failed leads to these. */
  readonly firstSink: number;
  /** The first lane beyond each output. */
  readonly outputLanes: Int32Array;
  /** The flits that each lane's buffer holds. */
  readonly depth: number;
  /** By link, in cycles. */
  readonly latencies: Int32Array;

  /** The most cycles that a flit or a credit usually takes. */
  readonly longestDelay: number;
  /** `flits` and then `credits`, as one array. */
  readonly counters: Uint16Array;

  // These are by lane.
  readonly link: Int32Array;
  readonly vcClass: Uint8Array;
  readonly credits: Uint16Array;
  /** The lane whose packet has been granted this one, or `NO_LANE`. */
  readonly holder: Int32Array;
  /** The flits in the buffer, of all its packets. */
  readonly flits: Uint16Array;
  /** The count of flits at which the front packet is routed or delivered; 0 once that has begun. */
  readonly readyAt: Uint16Array;
  readonly front: Int32Array;
  readonly back: Int32Array;
  /** The state in the input controller's statechart. */
  readonly state: Uint8Array;
  /** Flits of the front packet that have yet to leave. */
  readonly left: Uint16Array;
  /** Where the front packet is going, and the address of the instruction that chose that. */
  readonly output: Int32Array;
  readonly outputClass: Uint8Array;
  readonly address: Int32Array;
  /** The lane that it has been granted there. */
  readonly target: Int32Array;

  /** The lanes at which a flit, or a credit, is due in some cycle. Their `items` are never replaced. */
  readonly flitsDue: Wheel;
  readonly creditsDue: Wheel;
  /** Lanes whose front packet is ready to be routed or delivered. */
  readonly ready: LaneList;
  /** Lanes that are routed, and need an output's lane. */
  readonly awaiting: LaneList;
  /** Lanes that have an output's lane. */
  readonly sending: LaneList;
  readonly candidates: Candidates;
  readonly ranges: VcRanges;
  /** By `range × LIMITS.classes + class`: the class's first virtual channel, and the one after its last. */
  readonly classFirsts: Int32Array;
  readonly classEnds: Int32Array;
  /** 1 for each class that is an escape, and for each whose lanes are granted only when empty. */
  readonly isEscape: Int32Array;
  readonly mustBeEmpty: Int32Array;
  /** How many classes the firmware now has. */
  readonly loaded: { classes: number };
  /** The latency that every link has, or 0 if they differ. */
  readonly commonLatency: number;
  /** From this lane on, a packet is ready only when it is whole. */
  private readonly firstWhole: number;
  private readonly sinks = new Map<number, number>();

  constructor(
    readonly arena: Arena,
    readonly graph: Graph,
    readonly packets: RecordPool,
    readonly options: PipelinedOptions,
  ) {
    const { inputPeer, outputPeer } = graph;
    const { failableOutputs = [] } = options;
    const vcs = (this.vcs = options.vcs);
    const ejections = outputPeer.filter((peer) => peer < NO_PEER).length;
    const latencies = new Int32Array(inputPeer.length + ejections + failableOutputs.length);
    this.latencies = latencies;
    let links = 0;
    for (; links < inputPeer.length; links++) {
      latencies[links] =
        graph.inputLatency[links] || (inputPeer[links] >= 0 ? options.linkLatency : 1);
    }
    this.firstEjection = links * vcs;
    this.outputLanes = outputPeer.map((peer, output) => {
      if (peer >= NO_PEER) return peer === NO_PEER ? NO_LANE : peer * vcs;
      latencies[links] = graph.outputLatency[output] || 1;
      return links++ * vcs;
    });
    this.firstSink = links * vcs;
    for (const output of failableOutputs) {
      latencies[links] = 1;
      this.sinks.set(output, links++ * vcs);
    }
    if (failableOutputs.length > 0) arena.keep({ array: this.outputLanes });
    this.depth = options.bufferFlits;
    this.lanes = links * vcs;
    const field = (): Int32Array => arena.ints(this.lanes);
    this.link = new Int32Array(this.lanes);
    for (let lane = 0; lane < this.lanes; lane++) this.link[lane] = lane / vcs;
    this.vcClass = arena.octets(this.lanes);
    this.counters = arena.shorts(2 * this.lanes);
    this.flits = this.counters.subarray(0, this.lanes);
    this.credits = this.counters.subarray(this.lanes).fill(options.bufferFlits);
    this.holder = field().fill(NO_LANE);
    this.readyAt = arena.shorts(this.lanes);
    this.front = field();
    this.back = field();
    this.state = arena.octets(this.lanes);
    this.left = arena.shorts(this.lanes);
    this.output = field();
    this.outputClass = arena.octets(this.lanes);
    this.address = field();
    this.target = field();

    const longest = maximum(latencies, 1);
    this.commonLatency = latencies.every((latency) => latency === longest) ? longest : 0;
    this.firstWhole = options.switching === "store-and-forward" ? 0 : this.firstEjection;
    this.stepClock = new StepClock(options.internalSpeedup);
    const sizes = wheelSizes(options, links, longest);
    [this.flitsDue, this.creditsDue] = sizes.map((size) => arena.keep(new Wheel(...size)));
    this.longestDelay = sizes[1][0];
    [this.ready, this.awaiting, this.sending] = [0, 1, 2].map(() => this.list(this.lanes));
    this.ranges = new VcRanges(packets, options);
    [this.classFirsts, this.classEnds] = [0, 1].map(() =>
      arena.ints(this.ranges.all.length * LIMITS.classes),
    );
    [this.isEscape, this.mustBeEmpty] = [0, 1].map(() => arena.ints(2 * (LIMITS.classes + 1)));
    this.candidates = new Candidates(this, this.lanes);
    this.loaded = arena.keep({ classes: 0 });
  }

  list(capacity: number): LaneList {
    return this.arena.keep(createLaneList(capacity));
  }

  fail(output: number): void {
    this.outputLanes[output] = this.sinks.get(output) ?? this.outputLanes[output];
  }

  /** Makes each of the first `count` of `lanes` due after `cycles`, and `crossings` of its link. */
  schedule(
    wheel: Wheel,
    now: number,
    cycles: number,
    crossings: number,
    lanes: Int32Array,
    count: number,
  ): void {
    if (this.commonLatency > 0) {
      wheel.addAll(now, cycles + crossings * this.commonLatency, lanes, count);
      return;
    }
    const { latencies, link } = this;
    for (let at = 0; at < count; at++)
      wheel.add(now, cycles + crossings * latencies[link[lanes[at]]], lanes[at]);
  }

  /** From the cycle in which an input sends a credit to that in which it can be used. */
  creditCycles(input: number): number {
    const { creditDelay, injectionCreditDelay } = this.options;
    const isOwn = injectionCreditDelay !== "same" && this.graph.inputPeer[input] < 0;
    return 1 + this.latencies[input] + (isOwn ? injectionCreditDelay : creditDelay);
  }

  /** The credits that a free lane must have before `packet` is granted it. */
  creditsNeeded(packet: number): number {
    const { waitForTailCredit, switching, vcNeedsCredit } = this.options;
    if (waitForTailCredit) return this.depth;
    if (switching === "wormhole") return vcNeedsCredit ? 1 : 0;
    return this.packets.data[packet + Packet.Flits];
  }

  /**
   * All the lanes from `first` up to `end` if none has room for a packet's head, and otherwise none. Credits on
   * their way back are room that will come, so this counts the buffers' flits.
   */
  allIfFull(first: number, end: number, packetFlits: number): number[] {
    const { waitForTailCredit, switching } = this.options;
    const { depth } = this;
    const needed = waitForTailCredit ? depth : switching === "wormhole" ? 1 : packetFlits;
    const lanes = consecutive(first, end - first);
    return lanes.every((lane) => depth - this.flits[lane] < needed) ? lanes : [];
  }

  /** The same, for one lane and a later flit of a packet. */
  oneIfFull(lane: number): number[] {
    return this.flits[lane] < this.depth ? [] : [lane];
  }

  enqueue(lane: number, packet: number): void {
    if (this.front[lane] === NO_PACKET) this.setFront(lane, packet);
    else this.packets.data[this.back[lane] + Packet.Behind] = packet;
    this.back[lane] = packet;
  }

  /** Takes the front packet off the queue, once its tail has left. Says whether the next is ready. */
  dequeue(lane: number): boolean {
    const { data } = this.packets;
    const packet = this.front[lane];
    const next = data[packet + Packet.Behind];
    this.front[lane] = next;
    if (next === NO_PACKET) return false;
    data[packet + Packet.Behind] = NO_PACKET;
    this.setFront(lane, next);
    if (this.flits[lane] < this.readyAt[lane]) return false;
    this.readyAt[lane] = 0;
    return true;
  }

  /** The packets in a lane's queue. Only one whose tail is here can have another behind it. */
  queue(lane: number): number[] {
    const { data } = this.packets;
    const first = this.front[lane];
    const queue = this.hasComeRound(lane) ? [first] : [];
    for (
      let packet = queue.length > 0 ? data[first + Packet.Behind] : first;
      packet !== NO_PACKET;
      packet = data[packet + Packet.Behind]
    ) {
      queue.push(packet);
      if (packet === this.back[lane]) break;
    }
    return queue;
  }

  occupancy(output: number): number {
    const { credits, vcs } = this;
    const first = this.outputLanes[output];
    let used = vcs * this.depth;
    for (let lane = first; lane < first + vcs; lane++) used -= credits[lane];
    return used;
  }

  /** The credits in use, and those that the packets which hold an output's lanes have yet to use. */
  creditsClaimed(output: number): number {
    const { holder, left, vcs } = this;
    const first = this.outputLanes[output];
    let claimed = this.occupancy(output);
    for (let lane = first; lane < first + vcs; lane++)
      if (holder[lane] !== NO_LANE) claimed += left[holder[lane]];
    return claimed;
  }

  /** Those of an output's lanes that a packet has been granted, and whose flits share its link. */
  vcsInUse(output: number): number {
    const { holder, vcs } = this;
    const first = this.outputLanes[output];
    let held = 0;
    for (let lane = first; lane < first + vcs; lane++) held += +(holder[lane] !== NO_LANE);
    return held;
  }

  /**
   * The front packet's head has gone round a loop and been granted this lane again, so it is also at the back. Its sender then
   * has more of it to send than could be, if the sender were nearer the tail.
   */
  private hasComeRound(lane: number): boolean {
    const { holder, front, left, flits } = this;
    const sender = holder[lane];
    return (
      sender !== NO_LANE && front[sender] === front[lane] && left[sender] + flits[lane] > left[lane]
    );
  }

  private setFront(lane: number, packet: number): void {
    const flits = this.packets.data[packet + Packet.Flits];
    this.front[lane] = packet;
    this.left[lane] = flits;
    this.readyAt[lane] = 1 + ((flits - 1) & ~((lane - this.firstWhole) >> 31));
  }
}
