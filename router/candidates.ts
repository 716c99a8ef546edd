/** What a routed head may take. One candidate is kept in its lane's fields, and several in a list. */
import { CANDIDATE } from "../emulator/index.js";
import { classOf, portOf } from "../isa/index.js";
import type { Arena } from "../support/index.js";
import type { Graph } from "../topology/index.js";
import type { Routing } from "./core.js";
import type { Candidate } from "./inspection.js";
import { Packet, RecordPool } from "./packets.js";

export enum Offer {
  /** The lane's next offer, or 0. */
  Next,
  Output,
  Class,
  Address,
  /** The header registers that follow; none if the packet keeps its own. */
  Headers,
  Header,
}

/** The arrays, by lane, in which either core keeps the front packet and where it is going. */
interface Fronts extends Readonly<Record<"front" | "output" | "address", Int32Array>> {
  readonly outputClass: Int32Array | Uint8Array;
  readonly arena: Arena;
  readonly graph: Graph;
  readonly packets: RecordPool;
}

export class Candidates {
  readonly offers: RecordPool;
  /** By lane; 0 if the lane has only one candidate. */
  readonly firstOffer: Int32Array;
  /** Keeps the latest decision, for the front packet of `lane`. It is a closure, as the cores' steps are. */
  readonly keep: (lane: number, routing: Routing, firstOutput: number) => void;

  constructor(
    private readonly fronts: Fronts,
    lanes: number,
  ) {
    this.offers = fronts.arena.keep(
      RecordPool.forInputs(Offer.Header + fronts.packets.width - Packet.Header, fronts.graph, 2),
    );
    this.firstOffer = fronts.arena.ints(lanes);
    const { packets, front, output, outputClass, address } = fronts;
    this.keep = (lane, routing, firstOutput) => {
      const { decision, headers } = routing;
      if (decision[0] > 1) return this.keepSeveral(lane, routing, firstOutput);
      const { data } = packets;
      const channel = decision[1 + CANDIDATE.channel];
      const header = front[lane] + Packet.Header;
      output[lane] = firstOutput + portOf(channel);
      outputClass[lane] = classOf(channel);
      address[lane] = decision[1 + CANDIDATE.address];
      if (!routing.changesHeader) return;
      for (let at = 0; at < headers; at++) data[header + at] = decision[1 + CANDIDATE.header + at];
    };
  }

  private keepSeveral(lane: number, routing: Routing, firstOutput: number): void {
    const { offers, firstOffer } = this;
    const { decision, headers } = routing;
    const width = CANDIDATE.header + headers;
    const kept = routing.changesHeader ? headers : 0;
    let next = 0;
    for (let record = 1 + (decision[0] - 1) * width; record > 0; record -= width) {
      const offer = offers.create();
      const { data } = offers;
      const channel = decision[record + CANDIDATE.channel];
      data[offer + Offer.Next] = next;
      data[offer + Offer.Output] = firstOutput + portOf(channel);
      data[offer + Offer.Class] = classOf(channel);
      data[offer + Offer.Address] = decision[record + CANDIDATE.address];
      data[offer + Offer.Headers] = kept;
      for (let at = 0; at < kept; at++)
        data[offer + Offer.Header + at] = decision[record + CANDIDATE.header + at];
      next = offer;
    }
    firstOffer[lane] = next;
  }

  /** Makes `chosen` the lane's only candidate, and gives the packet that candidate's header. */
  settle(lane: number, chosen: number): void {
    const { fronts, offers, firstOffer } = this;
    const { data } = offers;
    fronts.output[lane] = data[chosen + Offer.Output];
    fronts.outputClass[lane] = data[chosen + Offer.Class];
    fronts.address[lane] = data[chosen + Offer.Address];
    for (let at = 0, headers = data[chosen + Offer.Headers]; at < headers; at++)
      fronts.packets.data[fronts.front[lane] + Packet.Header + at] =
        data[chosen + Offer.Header + at];
    offers.releaseChain(firstOffer[lane]);
    firstOffer[lane] = 0;
  }

  /** Removes the candidates on failed outputs from each head that has a working one. */
  prune(hasFailed: (output: number) => boolean): void {
    const { firstOffer, offers } = this;
    firstOffer.forEach((first, lane) => {
      const chain = [];
      for (let offer = first; offer !== 0; offer = offers.data[offer + Offer.Next])
        chain.push(offer);
      const live = chain.filter((offer) => !hasFailed(offers.data[offer + Offer.Output]));
      if (live.length === 0) return;
      for (const offer of chain) if (!live.includes(offer)) offers.release(offer);
      firstOffer[lane] = live[0];
      live.forEach((offer, at) => (offers.data[offer + Offer.Next] = live.at(at + 1) ?? 0));
    });
  }

  all(lane: number): Candidate[] {
    const { data } = this.offers;
    const all: Candidate[] = [];
    for (let offer = this.firstOffer[lane]; offer !== 0; offer = data[offer + Offer.Next]) {
      all.push({
        output: data[offer + Offer.Output],
        vcClass: data[offer + Offer.Class],
        address: data[offer + Offer.Address],
      });
    }
    if (all.length > 0) return all;
    const { output, outputClass, address } = this.fronts;
    return [{ output: output[lane], vcClass: outputClass[lane], address: address[lane] }];
  }
}
