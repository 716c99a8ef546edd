/**
 * The receiving end of streaming. A lane's flits, or its credits, that will arrive in consecutive cycles are all counted when the
 * first arrives.
 *
 * That changes nothing for whoever uses them. It takes at most one in a cycle, and asks only whether there is another, so it never
 * reaches one before that has really come. A sender that is interrupted retracts the last of them, and word of that arrives no later
 * than the first of those would have. A user that has counted on them is interrupted in turn.
 */
import { Wheel, lesser } from "../../../support/index.js";
import type { Step } from "../../cycle-loop.js";
import type { Datapath } from "../datapath.js";

/** An item on the wheel is a counter, with a signed count in this many low bits. */
const COUNT_BITS = 8;
export const MOST_PROMISED = 2 ** (COUNT_BITS - 1) - 1;
export const MOST_LANES = 2 ** (30 - COUNT_BITS);

const countIn = (item: number): number => (item << (32 - COUNT_BITS)) >> (32 - COUNT_BITS);

/** A *counter* is a place in the datapath's `counters`: a lane for its flits, or `lanes` more for its credits. */
export interface Promises {
  /** `count` will come, one in each cycle from `delay` cycles on. A negative count retracts. */
  readonly promise: (now: number, delay: number, counter: number, count: number) => void;
  /** Runs before the cycle's single flits and credits arrive. */
  readonly receive: Step;
  /** Once no lane is streaming: takes back whatever has yet to come, and puts each flit and credit on its own wheel. */
  readonly settle: Step;
}

/** `interrupt` must make the counter's user send `shortfall` fewer flits, and so add that to the counter. */
export function createPromises(
  { counters, lanes, flitsDue, creditsDue, longestDelay }: Datapath,
  interrupt: (now: number, counter: number, shortfall: number) => void,
): Promises {
  const due = new Wheel(longestDelay + 1);
  /** By counter: the cycle after that in which the last that it has counted really comes. */
  const ends = new Int32Array(counters.length);

  function extend(counter: number, count: number, cycle: number): void {
    ends[counter] += count - lesser(ends[counter] - cycle, 0);
  }

  function settle(now: number): void {
    const open = new Set<number>();
    for (let counter = 0; counter < ends.length; counter++) {
      if (ends[counter] <= now) continue;
      counters[counter] -= ends[counter] - now;
      open.add(counter);
    }
    for (let cycle = now; open.size > 0 || !due.isEmpty(); cycle++) {
      for (let end = due.take(cycle), at = due.start; at < end; at++) {
        open.add(due.items[at] >> COUNT_BITS);
        extend(due.items[at] >> COUNT_BITS, countIn(due.items[at]), cycle);
      }
      for (const counter of open) {
        if (ends[counter] <= cycle) open.delete(counter);
        else (counter < lanes ? flitsDue : creditsDue).add(now, cycle - now, counter % lanes);
      }
    }
    ends.fill(0);
  }

  return {
    promise(now, delay, counter, count) {
      due.add(now, delay, (counter << COUNT_BITS) | (count & (2 * MOST_PROMISED + 1)));
    },
    receive(now) {
      const end = due.take(now);
      const { items, start } = due;
      for (let at = start; at < end; at++) {
        const counter = items[at] >> COUNT_BITS;
        const count = countIn(items[at]);
        const total = counters[counter] + count;
        if (total < 0) interrupt(now, counter, -total);
        counters[counter] += count;
        extend(counter, count, now);
      }
    },
    settle,
  };
}
