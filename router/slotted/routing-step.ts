/** Routes each head that has come to the front of its lane, and lists the lanes that have a flit to send. */
import type { Candidates } from "../candidates.js";
import type { Routing } from "../core.js";
import type { Queues } from "../queues/queues.js";
import { flowTable } from "../statechart.js";
import { Entry, type LaneList, type Lanes, NO_ENTRY } from "./lanes.js";

export interface RoutingStep {
  readonly control: { paused: boolean; faulted: boolean };
  readonly load: (routing: Routing) => void;
  readonly steps: readonly ((now: number) => void)[];
}

interface Lists extends Pick<Queues, "isFlitByFlit" | "hasRoom"> {
  readonly bidders: LaneList;
  /** If it is given, it takes the lanes whose packets have their way on, and room there. They need not bid. */
  readonly streaming: LaneList | undefined;
}

export function createRoutingStep(
  lanes: Lanes,
  candidates: Candidates,
  initial: Routing,
  { bidders, streaming, isFlitByFlit, hasRoom }: Lists,
): RoutingStep {
  const {
    arena,
    graph,
    entries,
    link,
    first,
    front,
    state,
    notBefore,
    targetLane,
    isListed,
    active,
  } = lanes;
  const { routingDelay, switching } = lanes.options;
  const storesWhole = switching === "store-and-forward";
  const firstOutputs = graph.inputRouter.map((router) => graph.firstOutput[router]);
  const [onHead, onRouted] = [flowTable().on("HEAD"), flowTable().on("ROUTED")];
  const [idle, routingState] = [flowTable().state("idle"), flowTable().state("routing")];
  const [activeLanes, bidderLanes] = [active.items, bidders.items];
  const forwarding = flowTable().state("forwarding");
  const streams = streaming !== undefined;
  const streamingLanes = streaming?.items ?? new Int32Array();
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

  /** It sorts the lanes by arithmetic, since a branch on each would often be mispredicted. No entry reads as one with no flits. */
  function sort(now: number): void {
    const { data } = entries;
    const { length } = active;
    let kept = 0;
    let count = 0;
    let streamed = 0;
    for (let at = 0; at < length; at++) {
      const lane = activeLanes[at];
      const entry = first[lane];
      const hasFlit = +(data[entry + Entry.Arrived] !== data[entry + Entry.Sent]);
      activeLanes[kept] = bidderLanes[count] = lane;
      kept += isListed[lane] = +(entry !== NO_ENTRY);
      if (streams) {
        const other = targetLane[lane];
        const isRoomy = isFlitByFlit ? +hasRoom(other & ~(other >> 31), 1, now) : 1;
        const flows = hasFlit & +(state[lane] === forwarding) & isRoomy;
        streamingLanes[streamed] = lane;
        streamed += flows;
        count += hasFlit - flows;
      } else count += hasFlit;
    }
    active.length = kept;
    bidders.length = count;
    if (streaming) streaming.length = streamed;
  }

  /** Leaves out of the bidders the heads that are not yet routed. */
  function routeHeads(now: number): void {
    const { data } = entries;
    const { length } = bidders;
    const { paused } = control;
    let count = 0;
    for (let at = 0; at < length; at++) {
      const lane = bidderLanes[at];
      if (state[lane] === idle) {
        const entry = first[lane];
        if (paused || (storesWhole && data[entry + Entry.Arrived] < data[entry + Entry.Flits]))
          continue;
        route(lane, data[entry + Entry.Class], now);
      }
      if (state[lane] === routingState) {
        if (now < notBefore[lane]) continue;
        state[lane] = onRouted[state[lane]];
      }
      bidderLanes[count++] = lane;
    }
    bidders.length = count;
  }

  return {
    control,
    load(routing) {
      loaded.routing = routing;
    },
    steps: [sort, routeHeads],
  };
}
