/** Holds heads back from a terminal that has no room for them. */
import type { EjectionAdmission } from "../admission.js";
import { NO_LANE } from "../lane-list.js";
import type { Datapath } from "./datapath.js";
import type { LaneRange, RangeFinder } from "./lane-ranges.js";

export interface AdmissionStage {
  /** Offers no more free lanes than the terminal has places, as all of them may be granted at once. */
  readonly rangeFor: RangeFinder;
  readonly enter: (winners: Int32Array) => void;
}

export function createAdmissionStage(
  { firstEjection, firstSink, front, holder, output, target }: Datapath,
  admission: EjectionAdmission,
  openRange: RangeFinder,
  clock: { readonly now: number },
): AdmissionStage {
  const narrowed: LaneRange = { first: 0, end: 0, needed: 0 };
  const endsAtTerminal = (lane: number): boolean => lane >= firstEjection && lane < firstSink;
  return {
    rangeFor(lane, port, vcClass) {
      const range = openRange(lane, port, vcClass);
      if (!endsAtTerminal(range.first)) return range;
      let room = admission.room(port, front[lane], clock.now - 1);
      narrowed.needed = range.needed;
      for (narrowed.first = narrowed.end = range.first; room > 0 && narrowed.end < range.end;)
        room -= +(holder[narrowed.end++] === NO_LANE);
      return narrowed;
    },
    enter(winners) {
      for (const lane of winners)
        if (endsAtTerminal(target[lane])) admission.enter(output[lane], front[lane]);
    },
  };
}
