/** What each blocked buffer waits for, in terms that need no knowledge of lanes. */
import type { BlockedBuffer, Wait } from "../core.js";
import { flowTable } from "../statechart.js";
import { type Candidates, Offer } from "./candidates.js";
import { type Fabric, Lane, NO_LANE } from "./fabric.js";
import type { VcStage } from "./vc-stage.js";

export function blockedBuffers(
  fabric: Fabric,
  candidates: Candidates,
  vcStage: VcStage,
): Map<number, BlockedBuffer> {
  const { lanes, depths, vcs, sending, awaiting } = fabric;
  const awaitingOutput = flowTable().state("awaitingOutput");
  const blocked = new Map<number, BlockedBuffer>();
  /** Credits on their way back are room that will come, so this counts the buffer's flits. */
  const room = (target: number): number =>
    depths[lanes[target + Lane.Link]] - lanes[target + Lane.Flits];
  const wait = (fields: Int32Array, offer: number, buffer: number, blocker: number): Wait => ({
    output: fields[offer + Offer.Output],
    vcClass: fields[offer + Offer.OutputClass],
    address: fields[offer + Offer.Address],
    buffer,
    blocker,
  });
  const add = (lane: number, waits: Wait[]): void => {
    const vc = (lane >> Lane.Shift) % vcs;
    blocked.set(lane, {
      input: lanes[lane + Lane.Link],
      vc,
      packet: lanes[lane + Lane.Front],
      packets: fabric.queue(lane),
      waits,
    });
  };
  const waitsOfHead = (lane: number): Wait[] | undefined => {
    const waits: Wait[] = [];
    for (const [fields, offer] of candidates.all(lane)) {
      const first = fields[offer + Offer.Target];
      const needed = vcStage.creditsNeeded(lane, first, fields[offer + Offer.OutputClass]);
      for (let vc = 0; vc < fields[offer + Offer.Choices]; vc++) {
        const target = first + (vc << Lane.Shift);
        const holder = lanes[target + Lane.Holder];
        if (holder === NO_LANE && room(target) >= needed) return undefined;
        waits.push(wait(fields, offer, target, holder === NO_LANE ? target : holder));
      }
    }
    return waits;
  };

  for (const lane of sending.items.subarray(0, sending.length)) {
    const target = lanes[lane + Lane.Target];
    if (room(target) === 0)
      add(lane, [wait(lanes, lane + Lane.Target - Offer.Target, target, target)]);
  }
  for (const lane of awaiting.items.subarray(0, awaiting.length)) {
    const waits = lanes[lane + Lane.State] === awaitingOutput ? waitsOfHead(lane) : undefined;
    if (waits) add(lane, waits);
  }
  return blocked;
}
