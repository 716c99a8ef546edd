/**
 * Peh and Dally, "A delay model and speculative architecture for pipelined routers". A head bids for the switch while
 * it bids for a lane. If it wins only the switch, that turn is lost.
 */
import type { Step } from "../cycle-loop.js";
import type { LaneList } from "../lane-list.js";
import { flowStates } from "../statechart.js";
import type { Datapath } from "./datapath.js";
import type { VcStage } from "./vc-stage.js";

export interface Speculation {
  /** By lane, for those that are in the list of requests. */
  readonly isSpeculative: Uint8Array;
  /** After both kinds of bid: adds the heads' requests for the switch. */
  readonly propose: Step;
  /** After both allocations: drops the winners that have no lane, or no credit in it. */
  readonly confirm: Step;
}

export function createSpeculation(
  datapath: Datapath,
  requests: LaneList,
  { addSpeculativeRequests, speculatedOn }: VcStage,
): Speculation {
  const { state, credits, target, output } = datapath;
  const { items } = requests;
  const { forwarding } = flowStates();
  const isSpeculative = new Uint8Array(datapath.lanes);

  return {
    isSpeculative,
    propose() {
      const certain = requests.length;
      addSpeculativeRequests(requests);
      for (let at = 0; at < requests.length; at++) isSpeculative[items[at]] = +(at >= certain);
    },
    confirm() {
      let kept = 0;
      for (let at = 0; at < requests.length; at++) {
        const lane = items[at];
        if (speculatedOn && isSpeculative[lane] && speculatedOn(lane) !== output[lane]) continue;
        if (state[lane] === forwarding && credits[target[lane]] > 0) items[kept++] = lane;
      }
      requests.length = kept;
    },
  };
}
