/** The lanes as a debugger or a waveform sees them. A lane's free slots stand for its credits. */
import { consecutive, sumBy } from "../../support/index.js";
import type { BufferView, Inspector } from "../inspection.js";
import { NO_LANE } from "../lane-list.js";
import type { Queues } from "../queues/queues.js";
import { flowTable } from "../statechart.js";
import { ENDLESS, Entry, type Lanes, NO_ENTRY } from "./lanes.js";

export function createInspector(
  lanes: Lanes,
  { shownDepth }: Queues,
  pending: Int32Array,
): Inspector {
  const { kind, vcs, firstEjection, entries, candidates } = lanes;
  const { link, depths, delays, holder, target } = lanes;

  function buffer(key: number): BufferView {
    const { data } = entries;
    const state = flowTable().states[lanes.state[key]];
    const queue = lanes.queue(key);
    const count = (entry: number, field: Entry): number =>
      data[entry + field] - data[entry + Entry.Sent];
    const flits = sumBy(queue, (entry) => count(entry, Entry.Arrived));
    // A queue at an output also has the flit that is being sent.
    const own = depths[link[key]] + Number(kind.side === "output");
    const depth = own === ENDLESS ? 1 : Math.max(shownDepth?.(key) ?? own, shownDepth ? flits : 0);
    const targetLane = state === "forwarding" ? data[target[key] + Entry.Lane] : NO_LANE;
    const vc = key < firstEjection ? key % vcs : 0;
    return {
      key,
      input: key < firstEjection ? lanes.inputOf(key) : undefined,
      ...(lanes.isInner(key) && { isCentral: true }),
      vc,
      vcClass: queue.length > 0 ? data[queue[0] + Entry.Class] : vc,
      state,
      flits,
      depth,
      unsent: queue.length > 0 ? count(queue[0], Entry.Flits) : 0,
      packets: lanes.packetsIn(key),
      candidates: state === "awaitingOutput" || state === "forwarding" ? candidates.all(key) : [],
      target: targetLane === NO_LANE ? undefined : targetLane,
      credits: Math.max(0, Math.min(depth, depth + delays[link[key]] - lanes.used[key])),
      holder: holder[key] === NO_LANE ? undefined : holder[key],
    };
  }

  const from = (first: number): BufferView[] =>
    consecutive(first, first < firstEjection ? vcs : 1).map(buffer);
  return {
    buffer,
    atInput: (input) => from(input * vcs),
    inside: (router) => (kind.hasInnerLanes ? lanes.innerLanesInUse(router).map(buffer) : []),
    beyond: (output) => from(lanes.outputLanes[output]),
    holding(isWanted) {
      const found: BufferView[] = [];
      for (let lane = 0; lane < lanes.count; lane++)
        if (lanes.first[lane] !== NO_ENTRY && lanes.packetsIn(lane).some(isWanted))
          found.push(buffer(lane));
      return found;
    },
    crossings: (now) =>
      lanes.flitsDue.pending(now).flatMap(([delay, entry]) => {
        const key = entries.data[entry + Entry.Lane];
        return key === NO_LANE
          ? []
          : [{ key, cyclesLeft: delay + 1, cycles: delays[link[key]] + 1 }];
      }),
    handlerQueue: () => [],
    offered: (input) => [pending[input]].filter(Boolean),
  };
}
