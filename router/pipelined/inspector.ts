/** The lanes as a debugger or a waveform sees them. It changes nothing. */
import type { Candidates } from "../candidates.js";
import type { BufferView, Inspector } from "../inspection.js";
import { NO_LANE } from "../lane-list.js";
import { flowTable } from "../statechart.js";
import type { Fabric } from "./fabric.js";
import type { InjectionStage } from "./injection-stage.js";
import type { RoutingStage } from "./routing-stage.js";

export function createInspector(
  fabric: Fabric,
  candidates: Candidates,
  { waitingFor }: RoutingStage,
  { pending }: InjectionStage,
): Inspector {
  const { vcs, link, holder } = fabric;

  function buffer(key: number): BufferView {
    const state = flowTable().states[fabric.state[key]];
    const isRouted = state === "awaitingOutput" || state === "forwarding";
    return {
      key,
      input: key < fabric.firstEjection ? link[key] : undefined,
      vc: key % vcs,
      vcClass: fabric.vcClass[key],
      state,
      flits: fabric.flits[key],
      depth: fabric.depths[link[key]],
      unsent: fabric.left[key],
      packets: fabric.queue(key),
      candidates: isRouted ? candidates.all(key) : [],
      target: state === "forwarding" ? fabric.target[key] : undefined,
      credits: fabric.credits[key],
      holder: holder[key] === NO_LANE ? undefined : holder[key],
    };
  }

  const from = (first: number): BufferView[] =>
    Array.from({ length: vcs }, (_, vc) => buffer(first + vc));
  return {
    buffer,
    atInput: (input) => from(input * vcs),
    beyond: (output) => from(fabric.outputLanes[output]),
    holding(isWanted) {
      const found: BufferView[] = [];
      for (let lane = 0; lane < fabric.lanes; lane++)
        if (fabric.front[lane] !== 0 && fabric.queue(lane).some(isWanted)) found.push(buffer(lane));
      return found;
    },
    crossings: (now) =>
      fabric.flitsDue.pending(now).map(([delay, key]) => ({
        key,
        cyclesLeft: delay + 1,
        cycles: 1 + fabric.options.crossbarDelay + fabric.latencies[link[key]],
      })),
    handlerQueue: waitingFor,
    offered: (input) => pending[input],
  };
}
