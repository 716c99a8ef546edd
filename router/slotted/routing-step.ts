/** Routes each head that has come to the front of its lane, and lists the lanes that have a flit to send. */
import type { Routing } from "../core.js";
import type { Step } from "../cycle-loop.js";
import { flowStates, flowTable } from "../statechart.js";
import type { Decisions } from "./decisions.js";
import { Entry, type Lanes, NO_ENTRY } from "./lanes.js";

export interface RoutingStep {
  readonly control: { paused: boolean; faulted: boolean; holds: boolean };
  /** While `holds`, 1 for each input whose heads are not routed. */
  readonly isHeld: Int32Array;
  readonly load: (routing: Routing) => void;
  /** Enough of the entry's packet has arrived for it to be routed. */
  readonly hasCome: (entry: number) => boolean;
  /** Routes an entry that is not at the front, unless that has been done, and says whether its decision is ready. */
  readonly routeAhead: (lane: number, entry: number, now: number) => boolean;
  readonly steps: readonly Step[];
}

export function createRoutingStep(
  lanes: Lanes,
  initial: Routing,
  { save, restore }: Decisions,
): RoutingStep {
  const { arena, graph, entries, active, candidates, heads, bodies } = lanes;
  const { link, first, front, state, notBefore, isListed } = lanes;
  const { routingDelay, switching } = lanes.options;
  const storesWhole = switching === "store-and-forward";
  const keepsDecisions = lanes.kind.keepsDecisions === true;
  const firstOutputs = graph.inputRouter.map((router) => graph.firstOutput[router]);
  const [onHead, onRouted] = [flowTable().on("HEAD"), flowTable().on("ROUTED")];
  const { idle, awaitingOutput, forwarding } = flowStates();
  /** The lanes whose head has arrived, and is not yet routed. */
  const unrouted = lanes.newList();
  const [activeLanes, unroutedLanes] = [active.items, unrouted.items];
  const [headLanes, bodyLanes] = [heads.items, bodies.items];
  const control = arena.keep({ paused: false, faulted: false, holds: false });
  const isHeld = arena.ints(graph.inputPeer.length);
  const loaded = { routing: initial };

  /** The link has already taken the routing delay, so only a wait for the local processor is left. */
  function route(lane: number, input: number, vcClass: number, now: number): void {
    const { routing } = loaded;
    const cycles = routing.route(input, vcClass, front[lane]);
    if (cycles < 0) control.faulted = true;
    else candidates.keep(lane, routing, firstOutputs[input]);
    notBefore[lane] = now + (cycles < 0 ? 1 : cycles - routingDelay);
  }

  function hasCome(entry: number): boolean {
    const { data } = entries;
    return data[entry + Entry.Arrived] >= (storesWhole ? data[entry + Entry.Flits] : 1);
  }

  function routeAhead(lane: number, entry: number, now: number): boolean {
    const { data } = entries;
    if (data[entry + Entry.NotBefore] === 0) {
      if (control.paused) return false;
      const spare = lanes.count;
      front[spare] = data[entry + Entry.Packet];
      route(spare, link[lane], data[entry + Entry.Class], now);
      save(spare, entry);
    }
    return data[entry + Entry.NotBefore] <= now;
  }

  /** Sorts the lanes by arithmetic, since a branch on each would often be mispredicted. */
  function sort(): void {
    const { data } = entries;
    const { length } = active;
    let kept = 0;
    let headCount = 0;
    let bodyCount = 0;
    let count = 0;
    for (let at = 0; at < length; at++) {
      const lane = activeLanes[at];
      const entry = first[lane];
      const hasFlit = +(data[entry + Entry.Arrived] !== data[entry + Entry.Sent]);
      const isHead = +(state[lane] === awaitingOutput);
      const isBody = hasFlit & +(state[lane] === forwarding);
      activeLanes[kept] = headLanes[headCount] = bodyLanes[bodyCount] = unroutedLanes[count] = lane;
      kept += isListed[lane] = +(entry !== NO_ENTRY);
      headCount += isHead;
      bodyCount += isBody;
      count += hasFlit - isHead - isBody;
    }
    active.length = kept;
    heads.length = headCount;
    bodies.length = bodyCount;
    unrouted.length = count;
  }

  function routeHeads(now: number): void {
    const { data } = entries;
    const { length } = unrouted;
    const { paused, holds } = control;
    let count = heads.length;
    for (let at = 0; at < length; at++) {
      const lane = unroutedLanes[at];
      if (state[lane] === idle) {
        const entry = first[lane];
        const isRouted = keepsDecisions && data[entry + Entry.NotBefore] !== 0;
        if ((paused && !isRouted) || (storesWhole && !hasCome(entry))) continue;
        if (holds && isHeld[link[lane]] !== 0) continue;
        state[lane] = onHead[state[lane]];
        if (isRouted) restore(lane, entry);
        else route(lane, link[lane], data[entry + Entry.Class], now);
      }
      if (now < notBefore[lane]) continue;
      state[lane] = onRouted[state[lane]];
      headLanes[count++] = lane;
    }
    heads.length = count;
  }

  return {
    control,
    isHeld,
    load(routing) {
      loaded.routing = routing;
    },
    hasCome,
    routeAhead,
    steps: [sort, routeHeads],
  };
}
