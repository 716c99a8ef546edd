/**
 * A switch with internal or output speedup, or one that works in batches, outruns its links. Flits then queue at the outputs,
 * and credits at the inputs.
 * Credits bound both queues. Nothing can hold one up, so each is only the cycle in which its link is next free.
 */
import { Wheel } from "../../support/index.js";
import type { Step } from "../cycle-loop.js";
import type { LaneList } from "../lane-list.js";
import { BlockingStage } from "./blocking-stage.js";
import type { Datapath } from "./datapath.js";
import type { OutputLimit } from "./variants/output-limit.js";

export interface OutputQueues {
  /** Takes a flit from each of the switch's winners. */
  readonly accept: Step;
  /** Counts the flits that leave in a cycle, after its last step. */
  readonly count: Step;
}

export function createOutputQueues(
  datapath: Datapath,
  winners: LaneList,
  flitsSent: Int32Array,
  limit?: OutputLimit,
): OutputQueues {
  const { arena, stepClock, link, latencies, output, target, flitsDue, creditsDue, firstEjection } =
    datapath;
  const { creditDelay, crossbarDelay, blockingStages } = datapath.options;
  const { routers, outputRouter } = datapath.graph;
  const crossbars = blockingStages
    ? new BlockingStage(arena, stepClock, crossbarDelay, routers)
    : undefined;
  const { items } = winners;
  const freeForFlits = arena.ints(flitsSent.length);
  const freeForCredits = arena.ints(latencies.length);
  const leaving = arena.keep(new Wheel(Infinity));
  const creditCycles = new Int32Array(items.length);

  function sendFlits(now: number, step: number): void {
    for (let at = 0; at < winners.length; at++) {
      const port = output[items[at]];
      const other = target[items[at]];
      const enters = crossbars ? crossbars.admit(outputRouter[port], step + 1) : step + 1;
      const wait =
        Math.max(stepClock.afterCrossing(enters, crossbarDelay), freeForFlits[port]) - now;
      const crossing = 1 + latencies[link[other]];
      freeForFlits[port] = now + wait + 1;
      leaving.add(now, wait, port);
      limit?.join(port, step, stepClock.lastStep(enters, crossbarDelay));
      flitsDue.add(now, wait + crossing, other);
      if (other >= firstEjection) creditsDue.add(now, wait + 2 * crossing + creditDelay, other);
    }
  }

  /** An input's credits of one step travel together. */
  function sendCredits(now: number): void {
    for (let at = 0; at < winners.length; at++)
      creditCycles[at] = Math.max(now, freeForCredits[link[items[at]]]);
    for (let at = 0; at < winners.length; at++) {
      const input = link[items[at]];
      freeForCredits[input] = creditCycles[at] + 1;
      creditsDue.add(now, creditCycles[at] - now + datapath.creditCycles(input), items[at]);
    }
  }

  return {
    accept(step) {
      const now = stepClock.cycleOf(step);
      sendFlits(now, step);
      sendCredits(now);
    },
    count(now) {
      const end = leaving.take(now);
      for (let at = leaving.start; at < end; at++) flitsSent[leaving.items[at]]++;
      if (limit) for (let at = leaving.start; at < end; at++) limit.leave(leaving.items[at]);
    },
  };
}
