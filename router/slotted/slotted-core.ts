/**
 * The switches of the multistage literature, which have no credits and no pipeline. In each cycle, heads are
 * routed, flits cross the switches, terminals send, and then they receive.
 */
import { Candidates } from "../candidates.js";
import { createClockwork } from "../clockwork.js";
import type { Classes, Core, CoreParts } from "../core.js";
import { QUEUES, type QueuesName } from "../queues/catalogue.js";
import { createArbiter } from "./arbitration.js";
import { createBids } from "./bids.js";
import { createBlockages } from "./blocked.js";
import { createChoice } from "./choice.js";
import { createCrossing } from "./crossing.js";
import { createDecisions } from "./decisions.js";
import { createGates } from "./gates.js";
import { createInjection } from "./injection.js";
import { createInspector } from "./inspector.js";
import { Lanes } from "./lanes.js";
import { createLending } from "./lending.js";
import { createLinks } from "./links.js";
import type { LaneOptions, QueueSettings } from "./options.js";
import { createQueuedVisit } from "./queued.js";
import { createRewiring } from "./rewiring.js";
import { createRounds } from "./rounds.js";
import { createRoutingStep } from "./routing-step.js";
import { createStallTally } from "./stall-tally.js";
import { createTeardown } from "./teardown.js";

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
  const lanes = new Lanes(arena, graph, packets, options, kind, terminals.doors);
  setClasses(lanes, classes);
  const clock = arena.keep({ now: 0, end: 0 });
  const queues = kind.create(lanes);
  const gates = createGates(lanes);
  const waiting = { heads: lanes.newList(), bodies: lanes.newList() };
  const candidates = new Candidates(lanes, lanes.count + 1);
  const decisions = createDecisions(lanes, candidates);
  const links = createLinks(lanes, queues, terminals);
  const routingStep = createRoutingStep(lanes, candidates, routing, waiting, decisions);
  const choice = createChoice(lanes, queues, candidates);
  const crossing = createCrossing(lanes, queues, links, candidates, choice, onGrant);
  const injection = createInjection(lanes, queues, links, terminals);
  const bids = createBids(lanes, queues, choice, crossing, gates, waiting);
  const [{ control }, { match }] = [routingStep, choice];
  const own = queues.steps?.({ ...routingStep, ...crossing, ...decisions, ...waiting, candidates });
  const lending =
    options.arbiter === "lending"
      ? createLending(lanes, queues, candidates, choice, injection, terminals)
      : undefined;
  const arbiter = createArbiter(lanes, gates, lending, choice.sentAt);
  const stalls = options.stalls
    ? createStallTally(lanes, candidates, choice, queues, waiting)
    : undefined;

  const steps = [
    // A debugger may have thrown out of the last cycle, and what lasts only for a cycle is not in its snapshots.
    links.begin,
    crossing.begin,
    own?.beforeRouting,
    ...routingStep.steps,
    stalls?.beforeBids,
    own?.beforeBids,
    lending?.beforeBids,
    match && ((now: number) => match(waiting.heads, now)),
    createRounds(lanes, candidates, bids, crossing, gates, waiting, arbiter),
    stalls?.afterMoves,
    own?.afterMoves,
    crossing.admit,
    kind.tearsDown ? createTeardown(lanes, queues, injection, gates, crossing.blocked) : undefined,
    (now: number) => terminals.tick(now),
    injection.send,
    lending?.afterMoves,
    crossing.freeSlots,
    links.deliver,
  ].filter((step) => step !== undefined);
  const isIdle = (): boolean => injection.awake.length === 0;

  return {
    ...createClockwork({ packets, terminals }, { clock, steps, control, isIdle }),
    arbiters: [arbiter],
    flitsSent: crossing.flitsSent,
    flitsInjected: links.flitsInjected,
    stalls: stalls?.counts,
    narrowing: choice.narrowing,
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
    blockages: createBlockages(lanes, queues, candidates, choice, clock),
    inspector: createInspector(lanes, queues, candidates, injection.pending),
    outlets: injection.outlets,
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
