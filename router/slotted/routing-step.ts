/** Routes each head that has come to the front of its lane, and lists the lanes that have a flit to send. */
import type { Candidates } from "../candidates.js";
import type { Routing } from "../core.js";
import { flowTable } from "../statechart.js";
import { Entry, type LaneList, type Lanes } from "./lanes.js";

export interface RoutingStep {
  readonly control: { paused: boolean; faulted: boolean };
  readonly load: (routing: Routing) => void;
  readonly run: (now: number) => void;
}

export function createRoutingStep(
  lanes: Lanes,
  candidates: Candidates,
  initial: Routing,
  bidders: LaneList,
): RoutingStep {
  const { arena, graph, entries, link, first, front, state, notBefore, active } = lanes;
  const { routingDelay, switching } = lanes.options;
  const storesWhole = switching === "store-and-forward";
  const firstOutputs = graph.inputRouter.map((router) => graph.firstOutput[router]);
  const [onHead, onRouted] = [flowTable().on("HEAD"), flowTable().on("ROUTED")];
  const [idle, routingState] = [flowTable().state("idle"), flowTable().state("routing")];
  const [activeLanes, bidderLanes] = [active.items, bidders.items];
  const control = arena.keep({ paused: false, faulted: false });
  const loaded = { routing: initial };

  /** The link has already taken the routing delay, so only a wait for the local processor is left. */
  function route(lane: number, vcClass: number, now: number): void {
    const { routing } = loaded;
    const input = link[lane];
    state[lane] = onHead[state[lane]];
    const cycles = routing.route(input, vcClass, front[lane]);
    if (cycles < 0) control.faulted = true;
    else candidates.keep(lane, routing, firstOutputs[input]);
    notBefore[lane] = now + (cycles < 0 ? 1 : cycles - routingDelay);
  }

  return {
    control,
    load(routing) {
      loaded.routing = routing;
    },
    run(now) {
      lanes.tidy(active);
      const { data } = entries;
      const { length } = active;
      const { paused } = control;
      let count = 0;
      for (let at = 0; at < length; at++) {
        const lane = activeLanes[at];
        const entry = first[lane];
        const arrived = data[entry + Entry.Arrived];
        if (arrived === data[entry + Entry.Sent]) continue;
        if (state[lane] === idle) {
          if (paused || (storesWhole && arrived < data[entry + Entry.Flits])) continue;
          route(lane, data[entry + Entry.Class], now);
        }
        if (state[lane] === routingState) {
          if (now < notBefore[lane]) continue;
          state[lane] = onRouted[state[lane]];
        }
        bidderLanes[count++] = lane;
      }
      bidders.length = count;
    },
  };
}
