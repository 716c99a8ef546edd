/** What each blocked buffer waits for, in terms that need no knowledge of lanes. */
import type { BlockedBuffer, Wait } from "../core.js";
import { flowTable } from "../statechart.js";
import type { Candidates } from "./candidates.js";
import { type Fabric, type LaneList, NO_LANE } from "./fabric.js";
import type { VcStage } from "./vc-stage.js";

export function blockedBuffers(fabric: Fabric, candidates: Candidates, vcStage: VcStage): Map<number, BlockedBuffer> {
  const { link, flits, depths, holder, target, state, front, vcs } = fabric;
  const blocked = new Map<number, BlockedBuffer>();
  /** Credits on their way back are room that will come, so this counts the buffer's flits. */
  const room = (lane: number): number => (lane < fabric.firstEjection ? depths[link[lane]] - flits[lane] : Infinity);

  const waitsOfWorm = (lane: number): Wait[] | undefined =>
    room(target[lane]) > 0 ? undefined : [{ ...candidates.all(lane)[0], buffer: target[lane], blocker: target[lane] }];

  const waitsOfHead = (lane: number): Wait[] | undefined => {
    const waits: Wait[] = [];
    for (const candidate of candidates.all(lane)) {
      const { first, end, needed } = vcStage.rangeFor(lane, candidate.output, candidate.vcClass);
      for (let buffer = first; buffer < end; buffer++) {
        if (holder[buffer] === NO_LANE && room(buffer) >= needed) return undefined;
        waits.push({ ...candidate, buffer, blocker: holder[buffer] === NO_LANE ? buffer : holder[buffer] });
      }
    }
    return waits;
  };

  const gather = ({ items, length }: LaneList, stateName: string, waitsOf: typeof waitsOfHead): void => {
    const wanted = flowTable().state(stateName);
    for (let at = 0; at < length; at++) {
      const lane = items[at];
      const waits = state[lane] === wanted ? waitsOf(lane) : undefined;
      if (waits) blocked.set(lane, { input: link[lane], vc: lane % vcs, packet: front[lane], packets: fabric.queue(lane), waits });
    }
  };
  gather(fabric.sending, "forwarding", waitsOfWorm);
  gather(fabric.awaiting, "awaitingOutput", waitsOfHead);
  return blocked;
}
