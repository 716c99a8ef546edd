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
  { addSpeculativeRequests, dropGranted }: VcStage,
): Speculation {
  const { state, credits, target, output } = datapath;
  const { items } = requests;
  const { forwarding } = flowStates();
  const isSpeculative = new Uint8Array(datapath.lanes);
  /** By lane, the output that it asked the switch for. A head that bids for all its candidates may be granted another. */
  const asked = datapath.options.bidForAll ? new Int32Array(datapath.lanes) : output;

  return {
    isSpeculative,
    propose() {
      const certain = requests.length;
      addSpeculativeRequests(requests);
      for (let at = 0; at < requests.length; at++) isSpeculative[items[at]] = +(at >= certain);
      if (asked !== output)
        for (const lane of items.subarray(0, requests.length)) asked[lane] = output[lane];
    },
    confirm() {
      let kept = 0;
      for (let at = 0; at < requests.length; at++) {
        const lane = items[at];
        if (state[lane] === forwarding && credits[target[lane]] > 0 && asked[lane] === output[lane])
          items[kept++] = lane;
      }
      requests.length = kept;
      // A packet of one flit may leave now, and the next be routed before the list is otherwise tidied.
      dropGranted();
    },
  };
}
