/** What a routed head may take. One candidate is kept in its lane's record, and several in a list. */
import { CANDIDATE } from "../../emulator/index.js";
import { classOf, portOf } from "../../isa/index.js";
import type { Routing } from "../core.js";
import { Packet, RecordPool } from "../packets.js";
import { type Fabric, Lane } from "./fabric.js";

export enum Offer {
  /** 0 after the last. */
  Next,
  Target,
  Choices,
  Output,
  OutputClass,
  Address,
  Header,
}

/** The fields from `Target` to `Address`, which lie in the same order in a lane and in an offer. */
const SHARED_FIELDS = Offer.Header - Offer.Target;

export class Candidates {
  readonly offers: RecordPool;
  private readonly headers: number;

  constructor(private readonly fabric: Fabric) {
    this.headers = fabric.packets.width - Packet.Header;
    this.offers = fabric.arena.keep(new RecordPool(Offer.Header + this.headers));
  }

  /** Keeps the decision that has just been made for the front packet of `lane`. */
  keep(lane: number, { decision, headers }: Routing): void {
    const { lanes, packets, graph } = this.fabric;
    const firstOutput = graph.firstOutput[graph.inputRouter[lanes[lane + Lane.Link]]];
    if (decision[0] === 1) {
      const header = lanes[lane + Lane.Front] + Packet.Header;
      this.describe(lanes, lane + Lane.Target, decision, 1, firstOutput);
      for (let at = 0; at < headers; at++)
        packets.data[header + at] = decision[1 + CANDIDATE.header + at];
      return;
    }
    let next = 0;
    for (
      let record = 1 + (decision[0] - 1) * (CANDIDATE.header + headers);
      record > 0;
      record -= CANDIDATE.header + headers
    ) {
      const offer = this.offers.create();
      const { data } = this.offers;
      data[offer + Offer.Next] = next;
      this.describe(data, offer + Offer.Target, decision, record, firstOutput);
      for (let at = 0; at < headers; at++)
        data[offer + Offer.Header + at] = decision[record + CANDIDATE.header + at];
      next = offer;
    }
    lanes[lane + Lane.Choices] = -next;
  }

  /** Makes `chosen` the lane's only candidate, and gives the packet that candidate's header. */
  settle(lane: number, chosen: number): void {
    const { lanes, packets } = this.fabric;
    const { data } = this.offers;
    let offer = -lanes[lane + Lane.Choices];
    const header = lanes[lane + Lane.Front] + Packet.Header;
    for (let at = 0; at < SHARED_FIELDS; at++)
      lanes[lane + Lane.Target + at] = data[chosen + Offer.Target + at];
    for (let at = 0; at < this.headers; at++)
      packets.data[header + at] = data[chosen + Offer.Header + at];
    while (offer !== 0) {
      const next = data[offer + Offer.Next];
      this.offers.release(offer);
      offer = next;
    }
  }

  /** Each candidate of a lane, as an array and the place in it of an offer's fields. */
  all(lane: number): (readonly [Int32Array, number])[] {
    const { lanes } = this.fabric;
    const { data } = this.offers;
    if (lanes[lane + Lane.Choices] > 0) return [[lanes, lane + Lane.Target - Offer.Target]];
    const all: [Int32Array, number][] = [];
    for (let offer = -lanes[lane + Lane.Choices]; offer !== 0; offer = data[offer + Offer.Next])
      all.push([data, offer]);
    return all;
  }

  /** Writes a candidate's shared fields from `target` on. */
  private describe(
    into: Int32Array,
    target: number,
    decision: Int32Array,
    record: number,
    firstOutput: number,
  ): void {
    const { outputLanes, classBounds, firstEjection, vcs } = this.fabric;
    const channel = decision[record + CANDIDATE.channel];
    const output = firstOutput + portOf(channel);
    const first = outputLanes[output];
    const ejects = first >= firstEjection;
    const vcClass = ejects ? 0 : classOf(channel);
    const offer = target - Offer.Target;
    into[offer + Offer.Target] = first + (classBounds[vcClass] << Lane.Shift);
    into[offer + Offer.Choices] = ejects ? vcs : classBounds[vcClass + 1] - classBounds[vcClass];
    into[offer + Offer.Output] = output;
    into[offer + Offer.OutputClass] = vcClass;
    into[offer + Offer.Address] = decision[record + CANDIDATE.address];
  }
}
