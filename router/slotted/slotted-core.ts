/**
 * The switches of the multistage literature, which have no credits and no pipeline. One cycle is:
 *
 *     route heads -> bid -> arbitrate -> move -> terminals send -> terminals receive
 *                     ^                    |
 *                     +-- losers, and lanes whose way has emptied, bid again
 *
 * - A lane sends at most one flit in a cycle. Only the kind of queue, in `queues/`, says whether a lane has room.
 * - Each round of bids sees only what the round before left, so the order in which lanes are visited changes nothing.
 * - Every packet that enters is either delivered or dropped, once, unless the network deadlocks.
 */
import type { Classes, Core, CoreParts } from "../core.js";
import { createCycleLoop } from "../cycle-loop.js";
import { QUEUES, type QueuesName } from "../queues/catalogue.js";
import { createArbiter } from "./arbitration.js";
import { createBids } from "./bids.js";
import { createDecisions } from "./decisions.js";
import { createInjection } from "./injection.js";
import { createInspector } from "./inspector.js";
import { Lanes } from "./lanes.js";
import { createLending } from "./lending.js";
import { createLinks } from "./links.js";
import { createMuxes } from "./muxes.js";
import type { LaneOptions, QueueSettings } from "./options.js";
import { createQueuedVisit } from "./queued.js";
import { createRewiring } from "./rewiring.js";
import { createRounds } from "./rounds.js";
import { createRoutingStep } from "./routing-step.js";
import { createSelectionStep } from "./selection-step.js";
import { createStallTally } from "./stall-tally.js";
import { createTeardown } from "./teardown.js";
import { createTraversal } from "./traversal.js";
import { createWaitForGraph } from "./wait-for.js";

/** The options that only the slotted core has. */
export interface SlottedSettings extends QueueSettings {
  readonly queues: QueuesName;
}

export interface SlottedOptions extends SlottedSettings, LaneOptions {}

function setClasses({ options, isEscape, mustBeEmpty }: Lanes, { escapeClasses }: Classes): void {
  const waits = options.flowControl === "back-pressure";
  isEscape.forEach((_, vcClass) => {
    isEscape[vcClass] = Number(escapeClasses.includes(vcClass));
    // Duato's theorem needs a packet in an adaptive lane to be at its front, where it can escape.
    mustBeEmpty[vcClass] = Number(waits && escapeClasses.length > 0 && !isEscape[vcClass]);
  });
}

export function createSlottedCore(
  { arena, graph, packets, classes, routing, terminals, onGrant }: CoreParts,
  options: SlottedOptions,
): Core {
  const kind = QUEUES[options.queues];
  const lanes = new Lanes(arena, graph, packets, options, kind, terminals.admission);
  setClasses(lanes, classes);
  const clock = arena.keep({ now: 0, end: 0 });
  const queues = kind.create(lanes);
  const muxes = createMuxes(lanes);
  const decisions = createDecisions(lanes);
  const links = createLinks(lanes, queues, terminals);
  const routingStep = createRoutingStep(lanes, routing, decisions);
  const selection = createSelectionStep(lanes, queues);
  const traversal = createTraversal(lanes, queues, links, selection, onGrant);
  const injection = createInjection(lanes, queues, links, terminals);
  const bids = createBids(lanes, queues, selection, traversal, muxes);
  const [{ control }, { match }] = [routingStep, selection];
  const own = queues.steps?.({ ...routingStep, ...traversal, ...decisions });
  const lending =
    options.arbiter === "lending"
      ? createLending(lanes, queues, selection, injection, terminals)
      : undefined;
  const arbiter = createArbiter(lanes, muxes, lending, selection.sentAt);
  const stalls = options.stalls ? createStallTally(lanes, selection, queues) : undefined;

  const steps = [
    // A debugger may have thrown out of the last cycle, and what lasts only for a cycle is not in its snapshots.
    links.begin,
    traversal.begin,
    own?.beforeRouting,
    ...routingStep.steps,
    stalls?.beforeBids,
    own?.beforeBids,
    lending?.beforeBids,
    match && ((now: number) => match(lanes.heads, now)),
    createRounds(lanes, bids, traversal, muxes, arbiter),
    stalls?.afterMoves,
    own?.afterMoves,
    traversal.admit,
    kind.tearsDown ? createTeardown(lanes, queues, injection, muxes, traversal.blocked) : undefined,
    (now: number) => terminals.tick(now),
    injection.send,
    lending?.afterMoves,
    traversal.freeSlots,
    links.deliver,
  ].filter((step) => step !== undefined);
  const isIdle = (): boolean => injection.awake.length === 0;

  return {
    ...createCycleLoop(
      { packets, terminals },
      { clock, modeFor: () => ({ steps }), control, isIdle },
    ),
    arbiters: [arbiter],
    flitsSent: traversal.flitsSent,
    flitsInjected: links.flitsInjected,
    stalls: stalls?.counts,
    narrowing: selection.narrowing,
    handlerCycles: new Int32Array(graph.inputPeer.length),
    wake: injection.wake,
    occupancy: (output) => lanes.occupancy(output),
    addQueued(sums) {
      const { link, used, firstEjection } = lanes;
      for (let lane = 0; lane < firstEjection; lane++) sums[link[lane]] += used[lane];
    },
    visitQueued: createQueuedVisit(lanes),
    queuedPackets() {
      // A queue that drops what it cannot hold is no sign that the network is falling behind.
      if (options.flowControl !== "back-pressure") return 0;
      let queued = 0;
      for (let lane = 0; lane < lanes.count; lane++)
        queued += Math.max(0, lanes.queue(lane).length - 1);
      return queued;
    },
    waitFor: createWaitForGraph(lanes, queues, selection, clock),
    inspector: createInspector(lanes, queues, injection.pending),
    replyInjection: injection.replyInjection,
    rewiring: createRewiring(lanes, routingStep),
    failOutputs(outputs) {
      for (const output of outputs) lanes.hasFailed[output] = 1;
      lanes.failures.count += outputs.length;
    },
    pauseHandlers: () => (control.paused = true),
    resumeHandlers(next, nextClasses) {
      setClasses(lanes, nextClasses);
      routingStep.load(next);
      control.paused = false;
    },
  };
}
