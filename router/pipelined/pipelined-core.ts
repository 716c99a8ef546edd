/**
 * The input-queued virtual-channel router of Dally and Towles, "Principles and practices of interconnection networks",
 * timed as BookSim2 times it. One core steps every router, and its work follows the lanes that are active.
 *
 *     link -> buffer -> routing -> VC allocation -> switch allocation -> traversal -> link
 *       ^       `ready`     `awaiting`       `sending`                       |
 *       +------------------------------ credit ------------------------------+
 *
 * - The stages share one `Datapath`, and hand lanes on through the three lists above. No lane is in a list twice.
 * - A flit is sent only with a credit, so no buffer overflows. A lane is held by one packet from its grant to its tail.
 * - Within a cycle, neither allocator sees what the other grants, and no router sees what another does. So the order in
 *   which routers are visited changes nothing.
 */
import { present } from "../../support/index.js";
import type { Core, CoreParts } from "../core.js";
import { type Step, createCycleLoop } from "../cycle-loop.js";
import { NO_PACKET } from "../packets.js";
import { createAdmissionStage } from "./admission-stage.js";
import { createArbiters } from "./arbitration.js";
import { createArrivalStage } from "./arrival-stage.js";
import { createCreditMonitor } from "./credit-monitor.js";
import { Datapath } from "./datapath.js";
import { createFlowInjection } from "./flow-injection.js";
import { createInjectionStage } from "./injection-stage.js";
import { createInspector } from "./inspector.js";
import { createClassSteps, createRangeFinder, setClasses } from "./lane-ranges.js";
import { createReadingAhead, createSorting, rehearse } from "./locality.js";
import { type PipelinedOptions, hasRankedBids } from "./options.js";
import { type CycleParts, Partition, type ThreadBarrier } from "./parallel.js";
import { visitQueued } from "./queued.js";
import { createRoutingStage } from "./routing-stage.js";
import { createSplitInjection } from "./split-injection.js";
import type { StepClock } from "./step-clock.js";
import { canStream, chooseStreaming } from "./streaming/policy.js";
import { createStreams } from "./streaming/streams.js";
import { createSwitchStage } from "./switch-stage.js";
import { BID_PRIORITIES } from "./variants/bid-priority.js";
import { createEarlyOccupancy } from "./variants/early-occupancy.js";
import { VcRanges } from "./vc-ranges.js";
import { createVcStage, requestRoom } from "./vc-stage.js";
import { createWaitForGraph } from "./wait-for.js";

/** Counts a lane's fields, its places in the lists, and its share of the allocators. */
export function bytesPerLane(options: PipelinedOptions): number {
  const { vcs, vcAllocator, switchAllocator, inputSpeedup, outputSpeedup, speculative } = options;
  const isTuned = (name: string): boolean =>
    !options.arbiter && !hasRankedBids(options) && (name === "separable" || name === "islip");
  const room = requestRoom(1, options);
  const furtherPorts = Math.min(inputSpeedup, vcs) + outputSpeedup - 2;
  const forVcs = isTuned(vcAllocator) ? 0 : 8 + 2 * room;
  const forSwitch = (isTuned(switchAllocator) && !speculative ? 0 : 4) + (12 * furtherPorts) / vcs;
  const forRanks =
    (hasRankedBids(options) ? 7 * room : 0) + (options.bidPriority ? options.bufferFlits : 0);
  return 4 * (17 + 4 + 5 + 3 * room + forVcs + forSwitch + forRanks);
}

function forEachStep(stepClock: StepClock, work: readonly Step[]): Step {
  return (now) => {
    const end = stepClock.firstStep(now + 1);
    for (let step = stepClock.firstStep(now); step < end; step++)
      for (let at = 0; at < work.length; at++) work[at](step);
  };
}

export function createPipelinedCore(
  { arena, graph, packets, classes, routing, terminals, onGrant, readsCounts }: CoreParts,
  options: PipelinedOptions,
  barrier?: ThreadBarrier,
): Core & { readonly follow?: () => never } {
  const datapath = new Datapath(arena, graph, packets, options);
  const partition = barrier && new Partition(barrier, datapath, terminals);
  setClasses(datapath, classes);
  const rangeFor = createRangeFinder(datapath);
  const clock = arena.keep({ now: 0, end: 0 });
  // A terminal that must keep its replies apart where they have no range of their own does so on its link alone.
  const isHalved = datapath.ranges.all.length === 1 && terminals.admission?.keepsRepliesApart;
  const ranges = isHalved
    ? new VcRanges(packets, { ...options, replyVcs: options.vcs >> 1 })
    : datapath.ranges;
  const injection = options.flowQueues
    ? createFlowInjection(datapath, terminals, options.flowQueues)
    : ranges.all.length > 1 && (isHalved || options.injection === "separate")
      ? createSplitInjection(datapath, terminals, ranges)
      : createInjectionStage(datapath, terminals);
  const readingAhead = createReadingAhead(datapath);
  const early = options.earlyOccupancy
    ? createEarlyOccupancy(datapath, injection.awake)
    : undefined;
  const priority =
    options.bidPriority && BID_PRIORITIES[options.bidPriority](datapath, injection.awake);
  const routingStage = createRoutingStage(
    datapath,
    early?.around(routing) ?? routing,
    readingAhead,
  );
  const arbiters = createArbiters(datapath);
  const admission =
    terminals.admission && createAdmissionStage(datapath, terminals.admission, rangeFor, clock);
  const vcStage = createVcStage(
    datapath,
    admission?.rangeFor ?? rangeFor,
    arbiters,
    readingAhead,
    priority?.rank,
  );
  const switchStage = createSwitchStage(datapath, vcStage, arbiters, {
    rank: priority?.rank,
    beforeTraversal: [priority?.beforeTraversal, early?.beforeTraversal],
  });
  const classSteps = createClassSteps(datapath, vcStage.winners);
  const { flitsSent } = switchStage;
  const creditMonitor = createCreditMonitor(datapath, rangeFor, injection, flitsSent);
  const watch = creditMonitor ? [creditMonitor.step] : [];
  const { links } = injection;
  const needsExactCounts = readsCounts || partition || creditMonitor;
  const streams =
    links && !needsExactCounts && canStream(datapath)
      ? createStreams(datapath, { ...switchStage, granted: vcStage.granted, injection: links })
      : undefined;

  const { stepClock } = datapath;
  const sorting = createSorting(datapath);
  const routeHeads = [
    routingStage.finishDue,
    ...sorting.ready,
    ...classSteps.beforeRouting,
    routingStage.begin,
  ];
  const inject = present<Step>([
    (now) => terminals.tick(now),
    injection.send,
    priority?.afterInjection,
    early?.afterInjection,
  ]);
  const forward = [
    vcStage.bid,
    ...switchStage.allocation,
    ...vcStage.allocation,
    ...classSteps.afterGrants,
    ...(admission ? [() => admission.enter(vcStage.winners())] : []),
    ...(onGrant ? [() => vcStage.winners().forEach((lane) => onGrant(lane))] : []),
  ];
  const arrival = createArrivalStage(datapath, partition?.terminals ?? terminals);
  const arrive = present([
    streams?.receive,
    ...sorting.sending,
    priority?.beforeArrival,
    ...arrival.receive,
    streams?.book,
  ]);
  const hasSteps = options.internalSpeedup > 1;
  const inRouter = [...routeHeads, ...forward, ...switchStage.traversal];
  const parts: CycleParts = {
    arrive,
    allocate: [arrival.deliver, ...(hasSteps ? inject : [...routeHeads, ...inject, ...forward])],
    traverse: [
      ...(hasSteps ? [forEachStep(stepClock, inRouter)] : switchStage.traversal),
      ...switchStage.departure,
    ],
    watch,
  };
  const { control } = routingStage;
  const steps = partition?.steps(parts, control) ?? Object.values(parts).flat();
  rehearse(datapath, [...arrival.receive, arrival.deliver, injection.send, ...inRouter]);
  const modeFor = streams ? chooseStreaming(datapath, streams, steps) : () => ({ steps });
  const waitFor = createWaitForGraph(datapath, rangeFor);

  const isIdle = (): boolean =>
    !partition && injection.awake.length === 0 && datapath.creditsDue.isEmpty();

  return {
    ...createCycleLoop({ packets, terminals }, { clock, modeFor, control, isIdle }),
    arbiters: [arbiters.forVcs, arbiters.forSwitch, arbiters.forBuses].filter((each) => !!each),
    flitsSent,
    flitsInjected: injection.flitsInjected,
    creditLoops: creditMonitor?.loops,
    handlerCycles: routingStage.handlerCycles,
    wake: injection.wake,
    occupancy: early?.occupancy ?? ((output) => datapath.occupancy(output)),
    addQueued(sums) {
      const { link, flits, firstEjection } = datapath;
      for (let lane = 0; lane < firstEjection; lane++) sums[link[lane]] += flits[lane];
    },
    visitQueued: (visit) => visitQueued(datapath, visit),
    queuedPackets() {
      const { front, back, firstEjection } = datapath;
      let queued = 0;
      for (let lane = 0; lane < firstEjection; lane++) {
        if (front[lane] !== NO_PACKET && front[lane] !== back[lane])
          queued += datapath.queue(lane).length - 1;
      }
      return queued;
    },
    waitFor: partition?.joinWaitForGraphs(waitFor) ?? waitFor,
    follow: partition && (() => partition.follow(steps, waitFor)),
    inspector: createInspector(datapath, routingStage, injection),
    replyInjection: injection.replyInjection,
    failOutputs(outputs) {
      for (const output of outputs) datapath.fail(output);
      datapath.candidates.prune((output) => datapath.outputLanes[output] >= datapath.firstSink);
    },
    pauseHandlers: routingStage.pause,
    resumeHandlers(next, nextClasses) {
      setClasses(datapath, nextClasses);
      routingStage.resume(early?.around(next) ?? next, stepClock.firstStep(clock.now));
    },
  };
}
