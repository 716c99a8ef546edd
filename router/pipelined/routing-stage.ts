/** Heads go through their input's handler, first come first served, and take as long as it says. */
import { CANDIDATE } from "../../emulator/index.js";
import { classOf, portOf } from "../../isa/index.js";
import { Wheel } from "../../support/index.js";
import type { Routing } from "../core.js";
import { NO_LANE } from "../lane-list.js";
import { flowTable } from "../statechart.js";
import { BlockingStage } from "./blocking-stage.js";
import type { Datapath } from "./datapath.js";
import { type ReadingAhead, STRIDE } from "./locality.js";

export interface RoutingStage {
  readonly handlerCycles: Int32Array;
  readonly control: { readonly faulted: boolean };
  /** Passes on the heads whose time is up, and gives their handlers the next in line. */
  readonly finishDue: (now: number) => void;
  /** Takes the lanes that are ready. */
  readonly begin: (now: number) => void;
  /** The lanes that are in line for an input's handler. */
  readonly waitingFor: (input: number) => number[];
  readonly pause: () => boolean;
  readonly resume: (routing: Routing, now: number) => void;
}

export function createRoutingStage(
  datapath: Datapath,
  first: Routing,
  { readsAhead, forRouting }: ReadingAhead,
): RoutingStage {
  const { arena, graph, link, vcClass, front, state, ready, awaiting } = datapath;
  const { output, outputClass, address, candidates } = datapath;
  const { internalSpeedup, blockingStages, routingDelay } = datapath.options;
  const sharesHandler = routingDelay === "firmware";
  const ahead = datapath.options.lookAhead ? 1 : 0;
  const logic =
    blockingStages && routingDelay !== "firmware" && routingDelay - ahead > 1
      ? new BlockingStage(arena, datapath.stepClock, routingDelay - ahead, graph.routers)
      : undefined;
  const takesItsCycles = internalSpeedup === 1 && !logic;
  const inputs = graph.inputPeer.length;
  const firstOutputs = graph.inputRouter.map((router) => graph.firstOutput[router]);
  const [onHead, onRouted] = [flowTable().on("HEAD"), flowTable().on("ROUTED")];
  const [readyLanes, awaitingLanes] = [ready.items, awaiting.items];
  const finishing = arena.keep(new Wheel(31));
  const control = arena.keep({ paused: false, faulted: false });
  const handlerCycles = arena.ints(inputs);
  const isBusy = arena.ints(inputs);
  // Each handler's queue is a chain of lanes.
  const firstWaiting = arena.ints(inputs).fill(NO_LANE);
  const lastWaiting = arena.ints(inputs);
  const nextWaiting = arena.ints(datapath.lanes);
  /** With look-ahead, the heads that go on while their handlers work for one cycle more. */
  const leaving = ahead && sharesHandler ? arena.keep(new Wheel(31)) : undefined;
  const goingOn = leaving ?? finishing;
  // V8 folds a constant that is true or false into the code, but not one that is undefined.
  const leavesEarly = leaving !== undefined;
  const loaded = { routing: first };

  function finish(lane: number): void {
    state[lane] = onRouted[state[lane]];
    awaitingLanes[awaiting.length++] = lane;
  }

  function stepsFor(input: number, step: number, cycles: number): number {
    const start = logic ? logic.admit(graph.inputRouter[input], step) : step;
    return datapath.stepClock.afterRouting(start, cycles, sharesHandler) - step;
  }

  function execute(lane: number, input: number, now: number): void {
    const { routing } = loaded;
    const packet = front[lane];
    const cycles = routing.route(input, vcClass[lane], packet);
    if (cycles < 0) {
      control.faulted = true;
      return;
    }
    // With the usual case written out, V8 compiles this by itself, and has room to inline the firmware's call.
    const { decision } = routing;
    if (decision[0] === 1 && !routing.changesHeader) {
      const channel = decision[1 + CANDIDATE.channel];
      output[lane] = firstOutputs[input] + portOf(channel);
      outputClass[lane] = classOf(channel);
      address[lane] = decision[1 + CANDIDATE.address];
    } else candidates.keep(lane, routing, firstOutputs[input]);
    if (cycles <= ahead) finish(lane);
    else
      goingOn.add(
        now,
        takesItsCycles ? cycles - ahead : stepsFor(input, now, cycles - ahead),
        lane,
      );
    if (!sharesHandler || cycles === 0) return;
    if (leavesEarly)
      finishing.add(now, takesItsCycles ? cycles : stepsFor(input, now, cycles), lane);
    handlerCycles[input] += cycles;
    isBusy[input] = 1;
  }

  function serve(input: number, now: number): void {
    while (firstWaiting[input] !== NO_LANE && isBusy[input] === 0 && !control.paused) {
      const lane = firstWaiting[input];
      firstWaiting[input] = nextWaiting[lane];
      execute(lane, input, now);
    }
  }

  function wait(lane: number, input: number): void {
    nextWaiting[lane] = NO_LANE;
    if (firstWaiting[input] === NO_LANE) firstWaiting[input] = lane;
    else nextWaiting[lastWaiting[input]] = lane;
    lastWaiting[input] = lane;
  }

  return {
    handlerCycles,
    control,
    finishDue(now) {
      if (leaving)
        for (let end = leaving.take(now), at = leaving.start; at < end; at++)
          finish(leaving.items[at]);
      const end = finishing.take(now);
      const { items } = finishing;
      for (let at = finishing.start; at < end; at++) {
        const lane = items[at];
        if (!leavesEarly) finish(lane);
        if (!sharesHandler) continue;
        isBusy[link[lane]] = 0;
        serve(link[lane], now);
      }
    },
    begin(now) {
      const { length } = ready;
      const { paused } = control;
      ready.length = 0;
      for (let at = 0; at < length; at++) {
        if (readsAhead && at % STRIDE === 0) forRouting(at, length);
        const lane = readyLanes[at];
        const input = link[lane];
        state[lane] = onHead[state[lane]];
        if (paused || (sharesHandler && isBusy[input] !== 0)) wait(lane, input);
        else execute(lane, input, now);
      }
    },
    waitingFor(input) {
      const lanes = [];
      for (let lane = firstWaiting[input]; lane !== NO_LANE; lane = nextWaiting[lane])
        lanes.push(lane);
      return lanes;
    },
    pause() {
      control.paused = true;
      return finishing.isEmpty();
    },
    resume(routing, now) {
      loaded.routing = routing;
      control.paused = false;
      for (let input = 0; input < inputs; input++) serve(input, now);
    },
  };
}
