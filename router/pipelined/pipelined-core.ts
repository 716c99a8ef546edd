/**
 * The input-queued virtual-channel router of Dally and Towles, "Principles and practices of
 * interconnection networks", timed as BookSim2 times it. One core steps every router, and its work
 * follows the lanes that are active.
 *
 * Within a cycle, neither allocator sees what the other grants, and no router sees what another
 * does, so the order in which routers are visited changes nothing.
 */
import { Candidates } from "../candidates.js";
import { type Step, createClockwork } from "../clockwork.js";
import type { Core, CoreParts } from "../core.js";
import { NO_PACKET } from "../packets.js";
import { createArbiters } from "./arbitration.js";
import { createArrivalStage } from "./arrival-stage.js";
import { createBlockages } from "./blocked.js";
import { createCreditWatch } from "./credit-watch.js";
import { createDoorStage } from "./doors.js";
import { Fabric } from "./fabric.js";
import { createInjectionStage } from "./injection-stage.js";
import { createInspector } from "./inspector.js";
import { createRangeFinder, setClasses } from "./lane-ranges.js";
import { createReadingAhead, createSorting } from "./locality.js";
import type { PipelinedOptions } from "./options.js";
import type { Pace } from "./pace.js";
import { type CycleParts, Member, type ThreadBarrier } from "./parallel.js";
import { visitQueued } from "./queued.js";
import { createRoutingStage } from "./routing-stage.js";
import { createSplitInjection } from "./split-injection.js";
import { createSwitchStage } from "./switch-stage.js";
import { createVcStage, requestRoom } from "./vc-stage.js";

export type CoreSize = Pick<
  PipelinedOptions,
  | "vcs"
  | "vcAllocator"
  | "switchAllocator"
  | "inputSpeedup"
  | "outputSpeedup"
  | "speculative"
  | "arbiter"
  | "sharedBus"
>;

/** For each virtual channel: its fields, its places in the lists, and the allocators' share. */
export function bytesPerLane(options: CoreSize): number {
  const { vcs, vcAllocator, switchAllocator, inputSpeedup, outputSpeedup, speculative } = options;
  const isTuned = (name: string): boolean =>
    !options.arbiter && (name === "separable" || name === "islip");
  const room = requestRoom(1, options);
  const furtherPorts = Math.min(inputSpeedup, vcs) + outputSpeedup - 2;
  const forVcs = isTuned(vcAllocator) ? 0 : 8 + 2 * room;
  const forSwitch = (isTuned(switchAllocator) && !speculative ? 0 : 4) + (12 * furtherPorts) / vcs;
  return 4 * (17 + 4 + 5 + 3 * room + forVcs + forSwitch);
}

/** Does `work` once for each of a cycle's steps. */
function atPace(pace: Pace, work: readonly Step[]): Step {
  return (now) => {
    for (let step = pace.firstStep(now), end = pace.firstStep(now + 1); step < end; step++)
      for (let at = 0; at < work.length; at++) work[at](step);
  };
}

export function createPipelinedCore(
  { arena, graph, packets, classes, routing, terminals, onGrant }: CoreParts,
  options: PipelinedOptions,
  team?: ThreadBarrier,
): Core & { readonly follow?: () => never } {
  const fabric = new Fabric(arena, graph, packets, options);
  const member = team && new Member(team, fabric, terminals);
  setClasses(fabric, classes);
  const rangeFor = createRangeFinder(fabric);
  const clock = arena.keep({ now: 0, end: 0 });
  const candidates = new Candidates(fabric, fabric.lanes);
  const replyVcs = options.replyVcs || (terminals.doors?.keepsRepliesApart ? options.vcs >> 1 : 0);
  const injection = replyVcs
    ? createSplitInjection(fabric, terminals, replyVcs)
    : createInjectionStage(fabric, terminals);
  const readingAhead = createReadingAhead(fabric);
  const routingStage = createRoutingStage(fabric, candidates, routing, readingAhead);
  const arbiters = createArbiters(fabric);
  const doors = terminals.doors && createDoorStage(fabric, terminals.doors, rangeFor, clock);
  const vcStage = createVcStage(
    fabric,
    candidates,
    doors?.rangeFor ?? rangeFor,
    arbiters,
    readingAhead,
  );
  const switchStage = createSwitchStage(fabric, vcStage, arbiters);
  const { flitsSent } = switchStage;
  const creditWatch = createCreditWatch(fabric, { candidates, rangeFor, injection, flitsSent });
  const watch = creditWatch ? [creditWatch.step] : [];

  const { pace } = fabric;
  const sorting = createSorting(fabric);
  const routeHeads = [routingStage.finishDue, ...sorting.ready, routingStage.begin];
  const inject: Step[] = [(now) => terminals.tick(now), injection.send];
  const forward = [
    vcStage.bid,
    ...switchStage.allocation,
    ...vcStage.allocation,
    ...(doors ? [() => doors.enter(vcStage.winners())] : []),
    ...(onGrant ? [() => vcStage.winners().forEach((lane) => onGrant(lane))] : []),
  ];
  const arrival = createArrivalStage(fabric, member?.terminals ?? terminals);
  const arrive = [...sorting.sending, ...arrival.receive];
  const parts: CycleParts =
    options.internalSpeedup > 1
      ? {
          arrive,
          allocate: [arrival.deliver, ...inject],
          traverse: [
            atPace(pace, [...routeHeads, ...forward, ...switchStage.traversal]),
            ...switchStage.departure,
          ],
          watch,
        }
      : {
          arrive,
          allocate: [arrival.deliver, ...routeHeads, ...inject, ...forward],
          traverse: [...switchStage.traversal, ...switchStage.departure],
          watch,
        };
  const steps = member?.steps(parts, routingStage.control) ?? Object.values(parts).flat();
  const blockages = createBlockages(fabric, candidates, rangeFor);

  const isIdle = (): boolean =>
    !member && injection.awake.length === 0 && fabric.creditsDue.isEmpty();

  return {
    ...createClockwork(
      { packets, terminals },
      { clock, steps, control: routingStage.control, isIdle },
    ),
    arbiters: [arbiters.forVcs, arbiters.forSwitch, arbiters.forBuses].flatMap(
      (each) => each ?? [],
    ),
    flitsSent,
    flitsInjected: injection.flitsInjected,
    creditLoops: creditWatch?.loops,
    handlerCycles: routingStage.handlerCycles,
    wake: injection.wake,
    occupancy: (output) => fabric.occupancy(output),
    addQueued(sums) {
      const { link, flits, firstEjection } = fabric;
      for (let lane = 0; lane < firstEjection; lane++) sums[link[lane]] += flits[lane];
    },
    visitQueued: (visit) => visitQueued(fabric, visit),
    queuedPackets() {
      const { front, back, firstEjection } = fabric;
      let queued = 0;
      for (let lane = 0; lane < firstEjection; lane++) {
        if (front[lane] !== NO_PACKET && front[lane] !== back[lane])
          queued += fabric.queue(lane).length - 1;
      }
      return queued;
    },
    blockages: member?.allOf(blockages) ?? blockages,
    follow: member && (() => member.follow(steps, blockages)),
    inspector: createInspector(fabric, candidates, routingStage, injection),
    outlets: injection.outlets,
    failOutputs(outputs) {
      for (const output of outputs) fabric.fail(output);
      candidates.prune((output) => fabric.outputLanes[output] >= fabric.firstSink);
    },
    pauseHandlers: routingStage.pause,
    resumeHandlers(next, nextClasses) {
      setClasses(fabric, nextClasses);
      routingStage.resume(next, pace.firstStep(clock.now));
    },
  };
}
