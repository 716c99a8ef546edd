/** The lanes as a debugger or a waveform sees them. */
import { consecutive } from "../../support/index.js";
import type { BufferView, Inspector } from "../inspection.js";
import { NO_LANE } from "../lane-list.js";
import { flowTable } from "../statechart.js";
import type { Datapath } from "./datapath.js";
import type { InjectionStage } from "./injection-stage.js";
import type { RoutingStage } from "./routing-stage.js";

export function createInspector(
  datapath: Datapath,
  { waitingFor }: RoutingStage,
  { pending, allPending }: InjectionStage,
): Inspector {
  const { vcs, link, holder, candidates } = datapath;

  function buffer(key: number): BufferView {
    const state = flowTable().states[datapath.state[key]];
    const isRouted = state === "awaitingOutput" || state === "forwarding";
    return {
      key,
      input: key < datapath.firstEjection ? link[key] : undefined,
      vc: key % vcs,
      vcClass: datapath.vcClass[key],
      state,
      flits: datapath.flits[key],
      depth: datapath.depth,
      unsent: datapath.left[key],
      packets: datapath.queue(key),
      candidates: isRouted ? candidates.all(key) : [],
      target: state === "forwarding" ? datapath.target[key] : undefined,
      credits: datapath.credits[key],
      holder: holder[key] === NO_LANE ? undefined : holder[key],
    };
  }

  const from = (first: number): BufferView[] => consecutive(first, vcs).map(buffer);
  return {
    buffer,
    atInput: (input) => from(input * vcs),
    beyond: (output) => from(datapath.outputLanes[output]),
    holding(isWanted) {
      const found: BufferView[] = [];
      for (let lane = 0; lane < datapath.lanes; lane++)
        if (datapath.front[lane] !== 0 && datapath.queue(lane).some(isWanted))
          found.push(buffer(lane));
      return found;
    },
    crossings: (now) =>
      datapath.flitsDue.pending(now).map(([delay, key]) => ({
        key,
        cyclesLeft: delay + 1,
        cycles: 1 + datapath.options.crossbarDelay + datapath.latencies[link[key]],
      })),
    handlerQueue: waitingFor,
    offered: allPending ?? ((input) => [pending[input]].filter(Boolean)),
  };
}
