/**
 * Switch allocation and traversal: each input sends, and each output takes, one flit a cycle. The
 * loops sort lanes into lists by arithmetic, since a branch on each would often be mispredicted.
 */
import { RandomStreams, present } from "../../support/index.js";
import type { AllocatorFactory } from "../allocators/allocator.js";
import { allocateApart } from "../allocators/apart.js";
import { arbitrated } from "../allocators/arbitrated.js";
import { markBuses, createBuses } from "../allocators/bus.js";
import { ALLOCATORS } from "../allocators/catalogue.js";
import type { Step } from "../cycle-loop.js";
import { type LaneList, NO_LANE, createLaneList } from "../lane-list.js";
import { flowStates, flowTable } from "../statechart.js";
import type { Arbiters } from "./arbitration.js";
import { type Datapath, STREAMING } from "./datapath.js";
import { createEgress } from "./egress.js";
import { hasOutputQueues } from "./options.js";
import { createOutputQueues } from "./output-queues.js";
import { createSpeculation } from "./speculation.js";
import { createSwitchHold } from "./switch-hold.js";
import { createSwitchPorts } from "./switch-ports.js";
import { booksimTurns } from "./variants/booksim-turns.js";
import { createOutputLimit } from "./variants/output-limit.js";
import type { VcStage } from "./vc-stage.js";

export interface SwitchStage {
  readonly flitsSent: Int32Array;
  /** After `traversal`: the lanes that have sent a flit, and those for which it was a tail. */
  readonly winners: LaneList;
  readonly tails: LaneList;
  /** Between the heads' bids for lanes and the granting of those. */
  readonly allocation: readonly Step[];
  /** Sends a flit from each lane that has won. */
  readonly traversal: readonly Step[];
  /** Once in a cycle, after its last step. */
  readonly departure: readonly Step[];
}

/** What the core's variants add to the switch. */
export interface SwitchHooks {
  /** The rank of a lane's bid. */
  readonly rank?: (lane: number) => number;
  /** Each is shown the winners before they cross. */
  readonly beforeTraversal: readonly (((winners: LaneList) => void) | undefined)[];
}

export function createSwitchStage(
  datapath: Datapath,
  vcStage: VcStage,
  { forSwitch: arbiter, forBuses }: Arbiters,
  { rank, beforeTraversal }: SwitchHooks,
): SwitchStage {
  const { arena, graph, options, firstEjection, flitsDue, creditsDue, sending, ready } = datapath;
  const { link, credits, holder, flits, state, left, output, target, latencies, commonLatency } =
    datapath;
  const { creditDelay, crossbarDelay, sharedBus } = options;
  const [sendingLanes, readyLanes] = [sending.items, ready.items];
  const onTail = flowTable().on("TAIL");
  const { forwarding } = flowStates();
  const flitsSent = arena.ints(graph.outputPeer.length);
  const requests = createLaneList(datapath.lanes);
  const bidders = requests.items;
  const ports = createSwitchPorts(datapath, requests);
  const tails = createLaneList(ports.inputs);
  const [tailLanes, ejected] = [tails.items, new Int32Array(ports.inputs + 1)];
  const buses =
    sharedBus === "none"
      ? undefined
      : createBuses(
          { ...ports, arena, requests },
          markBuses(graph, sharedBus),
          (step) => datapath.stepClock.cycleOf(step),
          forBuses,
        );
  const speculation = options.speculative
    ? createSpeculation(datapath, requests, vcStage)
    : undefined;
  // A switch that is no faster than its links leaves no flit queued for the next allocation to see.
  const limit =
    options.outputFlits && hasOutputQueues(options)
      ? createOutputLimit(datapath, requests, options.outputFlits)
      : undefined;
  const hold = options.holdSwitch
    ? createSwitchHold(datapath, requests, ports, buses, limit?.hasRoom)
    : undefined;
  const queues = hasOutputQueues(options)
    ? createOutputQueues(datapath, requests, flitsSent, limit)
    : options.egress && createEgress(datapath, options.egress, requests, flitsSent);
  // V8 folds a constant that is true or false into the loop, but not one that is undefined.
  const leavesAtOnce = !queues;
  const flitCycles = 1 + crossbarDelay + commonLatency;
  const creditCycles = 1 + creditDelay + commonLatency;
  /** All of a cycle's flits are due together, and so are their credits. */
  const keepsInStep =
    leavesAtOnce &&
    commonLatency > 0 &&
    options.injectionCreditDelay === "same" &&
    flitsDue.isNear(flitCycles) &&
    creditsDue.isNear(creditCycles);
  const [flitRows, creditRows] = [flitsDue.items, creditsDue.items];
  const ranks = new Float64Array(rank ? datapath.lanes : 0);
  const allocation = {
    ...ports,
    requests,
    arena,
    iterations: options.allocatorIterations,
    streams: (count: number) => new RandomStreams(arena, options.seed, "switch", count),
    isSpeculative: speculation?.isSpeculative,
    ranks: rank && { atInputs: ranks, atOutputs: ranks },
    ...(options.booksimTurns && booksimTurns(datapath, vcStage, speculation, hold)),
  };
  const main: AllocatorFactory = arbiter
    ? (given) =>
        arbitrated(options.switchAllocator, given, {
          arbiter,
          requesterOf: (lane) => lane,
          resourceOf: (lane) => ports.outputOf[lane],
        })
    : ALLOCATORS[options.switchAllocator].forSwitch;
  const { speculativeAllocator, speculativeIterations = options.allocatorIterations } = options;
  const second: AllocatorFactory | undefined =
    speculativeAllocator &&
    ((given) =>
      ALLOCATORS[speculativeAllocator].forSwitch({ ...given, iterations: speculativeIterations }));
  const allocator = second
    ? allocateApart(allocation, [main, second], options.maskByRequests ?? false)
    : main(allocation);
  const rankBids: Step | undefined =
    rank &&
    (() => {
      for (let at = 0; at < requests.length; at++) ranks[bidders[at]] = rank(bidders[at]);
    });

  /** A request is the number of its lane. Lanes whose tail has gone leave the list here. */
  function bid(): void {
    const { length } = sending;
    let kept = 0;
    let count = 0;
    for (let at = 0; at < length; at++) {
      const lane = sendingLanes[at];
      const differences = state[lane] ^ forwarding;
      sendingLanes[kept] = bidders[count] = lane;
      kept = (kept + (((differences & ~STREAMING) - 1) >>> 31)) | 0;
      const isAble = ((differences - 1) & (0 - flits[lane]) & (0 - credits[target[lane]])) >>> 31;
      count = (count + isAble) | 0;
    }
    sending.length = kept;
    requests.length = count;
  }

  function traverse(now: number): void {
    const winners = requests.length;
    const firstFlit = keepsInStep ? flitsDue.reserve(now, flitCycles, winners) : 0;
    const firstCredit = keepsInStep ? creditsDue.reserve(now, creditCycles, winners) : 0;
    let tailCount = 0;
    let ejectedCount = 0;
    for (let at = 0; at < winners; at++) {
      const lane = bidders[at];
      const other = target[lane];
      const rest = (left[lane] - 1) | 0;
      left[lane] = rest;
      if (leavesAtOnce) flitsSent[output[lane]]++;
      credits[other]--;
      flits[lane]--;
      if (keepsInStep) {
        flitRows[(firstFlit + at) | 0] = other;
        creditRows[(firstCredit + at) | 0] = lane;
      }
      ejected[ejectedCount] = other;
      ejectedCount += +(other >= firstEjection);
      tailLanes[tailCount] = lane;
      tailCount += +(rest === 0);
    }
    tails.length = tailCount;
    // A terminal takes each flit as it comes, so its credit's return is known now.
    if (leavesAtOnce)
      datapath.schedule(creditsDue, now, 2 + crossbarDelay + creditDelay, 2, ejected, ejectedCount);
  }

  function sendEach(now: number): void {
    const winners = requests.length;
    for (let at = 0; at < winners; at++) {
      const lane = bidders[at];
      const other = target[lane];
      flitsDue.add(now, 1 + crossbarDelay + latencies[link[other]], other);
      creditsDue.add(now, datapath.creditCycles(link[lane]), lane);
    }
  }

  function release(): void {
    const { length } = tails;
    for (let at = 0; at < length; at++) {
      const lane = tailLanes[at];
      holder[target[lane]] = NO_LANE;
      state[lane] = onTail[state[lane]];
      if (datapath.dequeue(lane)) readyLanes[ready.length++] = lane;
    }
  }

  return {
    flitsSent,
    winners: requests,
    tails,
    // An option that is not in use has no steps.
    allocation: present([
      bid,
      speculation?.propose,
      limit?.exclude,
      rankBids,
      ...ports.steps,
      hold?.exclude,
      buses?.arbitrate,
      ...(options.egress ? [] : allocator.steps),
    ]),
    traversal: present([
      speculation?.confirm,
      hold?.admit,
      buses?.spend,
      ...beforeTraversal.map((visit) => visit && (() => visit(requests))),
      traverse,
      keepsInStep ? undefined : (queues?.accept ?? sendEach),
      release,
      hold?.renew,
    ]),
    departure: present([queues?.count]),
  };
}
