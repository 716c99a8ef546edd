/** What each blocked lane waits for. A buffer's key is its lane. */
import { type EjectionWaits, type Wait, type WaitForGraph, addWait } from "../core.js";
import { NO_LANE } from "../lane-list.js";
import type { Queues } from "../queues/queues.js";
import { flowStates } from "../statechart.js";
import type { Lanes } from "./lanes.js";
import type { SelectionStep } from "./selection-step.js";

export function createWaitForGraph(
  lanes: Lanes,
  { isFlitByFlit, hasRoom, willHaveRoom, innerBlockers }: Queues,
  { lacksRoom }: SelectionStep,
  clock: { readonly now: number },
): WaitForGraph {
  const { options, kind, active, state, holder, targetLane, hasFailed, candidates } = lanes;
  const { forwarding, awaitingOutput } = flowStates();
  const waits = options.flowControl === "back-pressure";

  function listWaits(lane: number): Wait[] {
    return candidates
      .all(lane)
      .filter(({ output }) => state[lane] === forwarding || !hasFailed[output])
      .map((candidate) => ({
        ...candidate,
        buffer: lanes.beyond(candidate.output, candidate.vcClass),
      }));
  }

  /** For each of the lane's ways on, the lanes that are in the way, or `NO_LANE`. */
  function findBlockers(lane: number, atEjection: EjectionWaits | undefined): readonly number[] {
    const pastEjection = (output: number): readonly number[] | undefined => {
      const blockers =
        lanes.outputLanes[output] >= lanes.firstEjection && atEjection?.(lane, output);
      return blockers && blockers.length > 0 ? blockers : undefined;
    };
    const other = targetLane[lane];
    if (state[lane] === forwarding && innerBlockers && lanes.isInner(other))
      return innerBlockers(lane);
    if (state[lane] === forwarding)
      return isFlitByFlit && other !== NO_LANE && !hasRoom(other, 1, clock.now)
        ? (pastEjection(lanes.output[lane]) ?? [other])
        : [];
    if (state[lane] !== awaitingOutput) return [];
    const isFull = ({ buffer, vcClass }: Wait): boolean =>
      waits && lacksRoom(lane, buffer, vcClass, clock.now) !== 0 && !willHaveRoom?.(buffer);
    return listWaits(lane).flatMap((wait) => {
      const sender = holder[wait.buffer];
      return (
        pastEjection(wait.output) ?? (sender === NO_LANE && isFull(wait) ? wait.buffer : sender)
      );
    });
  }

  return {
    buffers: lanes.count,
    list(pairs, atEjection) {
      if (!waits && kind.side === "output") return;
      for (const lane of active.items.subarray(0, active.length)) {
        const blockers = findBlockers(lane, atEjection);
        if (blockers.some((each) => each === NO_LANE || each >= lanes.firstEjection)) continue;
        for (const blocker of blockers) addWait(pairs, lane, blocker);
      }
    },
    listWaits,
  };
}
