/**
 * A packet that wins the switch keeps its input and output for as long as it has another flit waiting. If it then
 * lacks a credit, they go unused once and are given up, so a hold never outlasts a blockage.
 */
import type { Buses } from "../allocators/bus.js";
import type { Step } from "../cycle-loop.js";
import type { LaneList } from "../lane-list.js";
import { flowStates } from "../statechart.js";
import type { Datapath } from "./datapath.js";
import type { SwitchPorts } from "./switch-ports.js";

export interface SwitchHold {
  /** Before allocation: drops the requests for ports that are held. */
  readonly exclude: Step;
  /** After it: adds the holders to the winners. */
  readonly admit: Step;
  /** After traversal: the winners that have more to send become the holders. */
  readonly renew: Step;
  readonly holders: LaneList;
}

export function createSwitchHold(
  datapath: Datapath,
  requests: LaneList,
  { inputOf, outputOf, inputs, outputs, matrix }: SwitchPorts,
  buses: Buses | undefined,
  hasRoom?: (lane: number) => boolean,
): SwitchHold {
  const { state, flits, credits, target } = datapath;
  const { items } = requests;
  const { forwarding } = flowStates();
  const holders = datapath.list(inputs);
  const [inputIsHeld, outputIsHeld] = [new Uint8Array(inputs), new Uint8Array(outputs)];
  const busIsHeld = new Uint8Array(matrix.routers);

  function mark(value: number): void {
    for (let at = 0; at < holders.length; at++) {
      const lane = holders.items[at];
      inputIsHeld[inputOf[lane]] = outputIsHeld[outputOf[lane]] = value;
      if (buses?.isBus[matrix.router(lane)]) busIsHeld[matrix.router(lane)] = value;
    }
  }

  return {
    holders,
    exclude() {
      let kept = 0;
      mark(1);
      for (let at = 0; at < requests.length; at++) {
        const lane = items[at];
        if (inputIsHeld[inputOf[lane]] || outputIsHeld[outputOf[lane]]) continue;
        if (!buses || !busIsHeld[matrix.router(lane)]) items[kept++] = lane;
      }
      mark(0);
      requests.length = kept;
    },
    admit(step) {
      let waiting = 0;
      for (let at = 0; at < holders.length; at++) {
        const lane = holders.items[at];
        if (buses?.isSpent(matrix.router(lane), step)) holders.items[waiting++] = lane;
        else if (credits[target[lane]] > 0 && (!hasRoom || hasRoom(lane)))
          items[requests.length++] = lane;
      }
      holders.length = waiting;
    },
    renew() {
      for (let at = 0; at < requests.length; at++) {
        const lane = items[at];
        if (state[lane] === forwarding && flits[lane] > 0) holders.items[holders.length++] = lane;
      }
    },
  };
}
