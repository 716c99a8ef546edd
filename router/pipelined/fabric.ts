/**
 * The buffers and links of every router, which the pipeline's stages share.
 *
 * A *link* is a one-way connection: first one for each router input, then one for each ejection. A
 * *lane* is one virtual channel of a link. Its record holds both ends: the sender's credits, and the
 * receiver's buffer. Flits are not stored: a buffer is a count of flits and a queue of packets.
 */
import { type Arena, Wheel } from "../../support/index.js";
import { type Graph, NO_PEER } from "../../topology/index.js";
import type { AllocatorName } from "../allocators/catalogue.js";
import { classBounds } from "../classes.js";
import type { Classes, Switching } from "../core.js";
import { NO_PACKET, Packet, type RecordPool } from "../packets.js";
import type { SelectionName } from "../selection/catalogue.js";

export interface PipelinedOptions {
  readonly vcs: number;
  readonly bufferFlits: number;
  readonly switching: Switching;
  /** For the channels between routers that have no latency of their own. */
  readonly linkLatency: number;
  readonly creditDelay: number;
  readonly waitForTailCredit: boolean;
  readonly vcAllocator: AllocatorName;
  readonly switchAllocator: AllocatorName;
  readonly allocatorIterations: number;
  readonly selection: SelectionName;
  /** An input's virtual channels take turns at its one handler. */
  readonly sharesHandler: boolean;
  readonly seed: number;
}

/** The fields of a lane's record, which fills one cache line. A lane is known by its offset. */
export enum Lane {
  Credits,
  /** The lane whose packet has been granted this one, or `NO_LANE`. */
  Holder,
  /** In the buffer, of all its packets. */
  Flits,
  Front,
  Back,
  /** In the input controller's statechart. */
  State,
  /** Flits of the front packet that have yet to leave. */
  Left,
  /** While awaiting an output, the first lane that would serve. Then, the one granted. */
  Target,
  /** While awaiting an output, how many lanes would serve; or, negated, a list of candidates. */
  Choices,
  Output,
  OutputClass,
  /** Of the instruction that chose the output. */
  Address,
  Link,
  Latency,
  Class,
  /** The lane after this one in the queue for the handler. */
  NextForHandler,
  Shift = 4,
  Width = 16,
}

export const NO_LANE = -1;

/** A list of lanes. No lane is in one twice, so it has room for all, and never grows. */
export interface LaneList {
  readonly items: Int32Array;
  length: number;
}

export class Fabric {
  readonly vcs: number;
  readonly lanes: Int32Array;
  /** Lanes from this one on end at a terminal. */
  readonly firstEjection: number;
  /** The first lane beyond each output. */
  readonly outputLanes: Int32Array;
  /** Each link's buffers, in flits. */
  readonly depths: Int32Array;
  /** The lanes at which a flit, or a credit, is due in some cycle. */
  readonly flits: Wheel;
  readonly credits: Wheel;
  /** Lanes whose next packet came to the front in the cycle before. */
  readonly restarting: LaneList;
  /** Lanes that are routed, and need an output's lane. */
  readonly awaiting: LaneList;
  /** Lanes that have an output's lane, and a flit to send. */
  readonly sending: LaneList;
  classBounds: Int32Array = new Int32Array(2);
  /** A bit for each escape class. */
  escapes = 0;

  constructor(
    readonly arena: Arena,
    readonly graph: Graph,
    readonly packets: RecordPool,
    readonly options: PipelinedOptions,
  ) {
    const { inputPeer, outputPeer } = graph;
    const vcs = (this.vcs = options.vcs);
    const latencies = new Int32Array(
      inputPeer.length + outputPeer.filter((peer) => peer < NO_PEER).length,
    );
    let links = 0;
    for (; links < inputPeer.length; links++) {
      latencies[links] =
        graph.inputLatency[links] || (inputPeer[links] >= 0 ? options.linkLatency : 1);
    }
    this.firstEjection = this.firstLane(links);
    this.outputLanes = outputPeer.map((peer, output) => {
      if (peer >= NO_PEER) return peer === NO_PEER ? NO_LANE : this.firstLane(peer);
      latencies[links] = graph.outputLatency[output] || 1;
      return this.firstLane(links++);
    });
    this.depths = new Int32Array(links).fill(options.bufferFlits);
    const lanes = (this.lanes = arena.ints(this.firstLane(links)));
    for (let link = 0, lane = 0; link < links; link++) {
      for (let vc = 0; vc < vcs; vc++, lane += Lane.Width) {
        lanes[lane + Lane.Credits] = this.depths[link];
        lanes[lane + Lane.Holder] = NO_LANE;
        lanes[lane + Lane.Link] = link;
        lanes[lane + Lane.Latency] = latencies[link];
      }
    }
    const longest = latencies.reduce((a, b) => Math.max(a, b), 1);
    this.flits = arena.keep(new Wheel(longest + 2));
    this.credits = arena.keep(new Wheel(longest + 1 + options.creditDelay));
    [this.restarting, this.awaiting, this.sending] = [0, 1, 2].map(() =>
      this.list(inputPeer.length * vcs),
    );
  }

  list(capacity: number): LaneList {
    return this.arena.keep({ items: new Int32Array(capacity), length: 0 });
  }

  firstLane(link: number): number {
    return (link * this.vcs) << Lane.Shift;
  }

  setClasses(classes: Classes): void {
    const bounds = (this.classBounds = classBounds(this.vcs, classes));
    this.escapes = classes.escapeClasses.reduce((mask, vcClass) => mask | (1 << vcClass), 0);
    const classOfVc = Array.from({ length: this.vcs }, (_, vc) =>
      bounds.findLastIndex((first) => first <= vc),
    );
    const { inputPeer } = this.graph;
    for (let input = 0, lane = 0; input < inputPeer.length; input++) {
      for (let vc = 0; vc < this.vcs; vc++, lane += Lane.Width) {
        this.lanes[lane + Lane.Class] = inputPeer[input] >= 0 ? classOfVc[vc] : 0;
      }
    }
  }

  /** The credits that a free lane must have before `packet` is granted it. */
  creditsNeeded(lane: number, packet: number, mustBeEmpty: boolean): number {
    const { waitForTailCredit, switching } = this.options;
    if (mustBeEmpty || waitForTailCredit) return this.depths[this.lanes[lane + Lane.Link]];
    return switching === "wormhole" ? 0 : this.packets.data[packet + Packet.Flits];
  }

  /** Gives `lane` to `holder`, and puts its packet at the back of the lane's queue. */
  grant(lane: number, holder: number, packet: number): void {
    const { lanes } = this;
    lanes[lane + Lane.Holder] = holder;
    if (lanes[lane + Lane.Front] === NO_PACKET) lanes[lane + Lane.Front] = packet;
    else this.packets.data[lanes[lane + Lane.Back] + Packet.Behind] = packet;
    lanes[lane + Lane.Back] = packet;
  }

  /** Takes the front packet off the queue, once its tail has left. */
  removeFront(lane: number): number {
    const { data } = this.packets;
    const packet = this.lanes[lane + Lane.Front];
    this.lanes[lane + Lane.Front] = data[packet + Packet.Behind];
    data[packet + Packet.Behind] = NO_PACKET;
    return packet;
  }

  /** The packets in a lane's queue. Only one whose tail is here can have another behind it. */
  queue(lane: number): number[] {
    const { lanes, packets } = this;
    const queue: number[] = [];
    for (
      let packet = lanes[lane + Lane.Front];
      packet !== NO_PACKET;
      packet = packets.data[packet + Packet.Behind]
    ) {
      queue.push(packet);
      if (packet === lanes[lane + Lane.Back]) break;
    }
    return queue;
  }

  occupancy(output: number): number {
    const { lanes, vcs } = this;
    const first = this.outputLanes[output];
    let used = vcs * this.depths[lanes[first + Lane.Link]];
    for (let vc = 0; vc < vcs; vc++) used -= lanes[first + (vc << Lane.Shift) + Lane.Credits];
    return used;
  }
}
