/** Virtual-channel allocation: each routed head selects a candidate, and bids for its free lanes. */
import { type Allocator, Grant } from "../allocators/allocator.js";
import { ALLOCATORS } from "../allocators/catalogue.js";
import { Packet } from "../packets.js";
import { SELECTIONS, type Selection } from "../selection/catalogue.js";
import { flowTable } from "../statechart.js";
import { type Candidates, Offer } from "./candidates.js";
import { type Fabric, Lane, NO_LANE } from "./fabric.js";

export class VcStage {
  private readonly allocator: Allocator;
  private readonly selection: Selection;
  private readonly flow = flowTable();
  private readonly awaitingOutput = this.flow.state("awaitingOutput");
  /** A free lane can be granted whatever its credits, unless there are escape classes. */
  private readonly ignoresCredits: boolean;

  constructor(
    private readonly fabric: Fabric,
    private readonly candidates: Candidates,
  ) {
    const { arena, options, graph, firstEjection, lanes } = fabric;
    this.allocator = ALLOCATORS[options.vcAllocator](
      arena,
      firstEjection >> Lane.Shift,
      lanes.length >> Lane.Shift,
      options.allocatorIterations,
    );
    const occupancy = (output: number): number => fabric.occupancy(output);
    this.selection = SELECTIONS[options.selection]({
      arena,
      seed: options.seed,
      inputs: graph.inputPeer.length,
      occupancy,
    });
    this.ignoresCredits = options.switching === "wormhole" && !options.waitForTailCredit;
  }

  /** The credits that `target` must have before the front packet of `lane` is granted it. */
  creditsNeeded(lane: number, target: number, vcClass: number): number {
    const { fabric } = this;
    const { escapes } = fabric;
    if (this.ignoresCredits && escapes === 0) return 0;
    // Duato's theorem needs a packet in an adaptive lane to be at its front, where it can escape.
    const mustBeEmpty =
      escapes !== 0 && target < fabric.firstEjection && !((escapes >> vcClass) & 1);
    return fabric.creditsNeeded(target, fabric.lanes[lane + Lane.Front], mustBeEmpty);
  }

  request(): void {
    const { lanes, awaiting } = this.fabric;
    const { items, length } = awaiting;
    let kept = 0;
    for (let at = 0; at < length; at++) {
      const lane = items[at];
      if (lanes[lane + Lane.State] !== this.awaitingOutput) continue;
      items[kept++] = lane;
      const choices = lanes[lane + Lane.Choices];
      if (choices > 0)
        this.bid(lane, lanes[lane + Lane.Target], choices, lanes[lane + Lane.OutputClass], 0);
      else this.select(lane);
    }
    awaiting.length = kept;
  }

  /** The winners join the lanes that are sending, and bid for the switch from the next cycle. */
  grant(): void {
    const { fabric, allocator, flow } = this;
    const { lanes, sending, packets, firstEjection } = fabric;
    const end = allocator.allocate();
    const { grants } = allocator;
    for (let at = 0; at < end; at += Grant.Width) {
      const lane = grants[at + Grant.Input] << Lane.Shift;
      const target = grants[at + Grant.Output] << Lane.Shift;
      const packet = lanes[lane + Lane.Front];
      if (grants[at + Grant.Tag] !== 0) this.candidates.settle(lane, grants[at + Grant.Tag]);
      lanes[lane + Lane.Target] = target;
      lanes[lane + Lane.State] = flow.next(lanes[lane + Lane.State], flow.events.GRANTED);
      fabric.grant(target, lane, packet);
      packets.data[packet + Packet.Hops] += Number(target < firstEjection);
      sending.items[sending.length++] = lane;
    }
  }

  private bid(lane: number, first: number, choices: number, vcClass: number, offer: number): void {
    const { lanes } = this.fabric;
    const needed = this.creditsNeeded(lane, first, vcClass);
    const end = first + (choices << Lane.Shift);
    for (let target = first; target < end; target += Lane.Width) {
      if (lanes[target + Lane.Holder] === NO_LANE && lanes[target + Lane.Credits] >= needed) {
        this.allocator.request(lane >> Lane.Shift, target >> Lane.Shift, offer);
      }
    }
  }

  private canGrant(lane: number, first: number, choices: number, vcClass: number): boolean {
    const { lanes } = this.fabric;
    const needed = this.creditsNeeded(lane, first, vcClass);
    const end = first + (choices << Lane.Shift);
    for (let target = first; target < end; target += Lane.Width) {
      if (lanes[target + Lane.Holder] === NO_LANE && lanes[target + Lane.Credits] >= needed)
        return true;
    }
    return false;
  }

  /** Bids for the best candidate that could be granted: escape classes last, ties in program order. */
  private select(lane: number): void {
    const { lanes, escapes, firstEjection } = this.fabric;
    const { data } = this.candidates.offers;
    let best = 0;
    let bestRank = Infinity;
    let bestIsEscape = true;
    for (let offer = -lanes[lane + Lane.Choices]; offer !== 0; offer = data[offer + Offer.Next]) {
      const vcClass = data[offer + Offer.OutputClass];
      const first = data[offer + Offer.Target];
      const isEscape = first < firstEjection && ((escapes >> vcClass) & 1) === 1;
      if (
        (isEscape && !bestIsEscape) ||
        !this.canGrant(lane, first, data[offer + Offer.Choices], vcClass)
      )
        continue;
      const rank = this.selection(lanes[lane + Lane.Link], data[offer + Offer.Output]);
      if (isEscape === bestIsEscape && rank >= bestRank) continue;
      best = offer;
      bestRank = rank;
      bestIsEscape = isEscape;
    }
    if (best !== 0)
      this.bid(
        lane,
        data[best + Offer.Target],
        data[best + Offer.Choices],
        data[best + Offer.OutputClass],
        best,
      );
  }
}
