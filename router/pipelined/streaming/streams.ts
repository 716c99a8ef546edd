/**
 * A packet that has no rival for its input or its output *streams*. Once one of its flits has crossed the switch, it books the following
 * cycles for all the others that it has or has been promised. Those cost one event together, and each still moves in its own cycle.
 *
 * - A lane is *alone* if no other lane of its input is forwarding, and no other is forwarding to its output. Only such a lane books.
 *   The allocator would grant it every cycle, and stay as the first of those grants has left it. A terminal is always alone.
 * - A stream *owes* the credits that it lacks. It must have each by the cycle in which it uses it, or it ends there. It also ends when a
 *   virtual channel is granted at either of its ports. It then takes back what it has not sent, and bids again.
 * - Heads and tails are never booked, and a streaming lane keeps its place among those that are sending. So all that concerns a whole
 *   packet happens in the same order as it would without streaming.
 * - From `start` until `settle`, the lanes' counts run ahead of the clock. Nothing here outlasts that, so none of it is in the arena.
 *
 * A stream is known by the lane that it goes to.
 */
import { Wheel, lesser, pinnedInts } from "../../../support/index.js";
import type { Step } from "../../cycle-loop.js";
import { type LaneList, NO_LANE } from "../../lane-list.js";
import { flowStates } from "../../statechart.js";
import { type Datapath, STREAMING } from "../datapath.js";
import type { InjectionLinks } from "../injection-stage.js";
import { MOST_PROMISED, createPromises } from "./promises.js";

/** What the stages have done in the last cycle. */
export interface StreamedStages {
  readonly injection: InjectionLinks;
  /** So many lanes, at the end of `sending`, have been granted a virtual channel. */
  readonly granted: { length: number };
  /** The lanes that have sent a flit, and those for which it was a tail. */
  readonly winners: LaneList;
  readonly tails: LaneList;
  readonly flitsSent: Int32Array;
}

export interface Streams {
  /** These steps go before and after the arrival of single flits and credits, and before all the others. */
  readonly receive: Step;
  readonly book: Step;
  readonly start: () => void;
  /** Ends every stream, and makes the counts exact again. */
  readonly settle: Step;
  /** Since `start`: the streams that have begun, and the flits that have crossed a switch in one, or singly. */
  readonly tally: Readonly<Record<"streams" | "booked" | "single", number>>;
}

export function createStreams(
  datapath: Datapath,
  { injection, granted, winners, tails, flitsSent }: StreamedStages,
): Streams {
  const { graph, lanes, firstEjection, latencies, sending } = datapath;
  const { link, credits, flits, left, state, holder, output, target } = datapath;
  const { crossbarDelay, creditDelay } = datapath.options;
  const { flitsLeft, flitsInjected, isStreaming: isTerminalStreaming, sent } = injection;
  const [sentLanes, sendingLanes] = [sent.items, sending.items];
  const [winningLanes, tailLanes] = [winners.items, tails.items];
  const { forwarding } = flowStates();
  const [inputs, outputs] = [graph.inputPeer.length, graph.outputPeer.length];
  const creditCycles = pinnedInts(inputs).map((_, input) => datapath.creditCycles(input));
  // By stream: the first cycle that it has not booked, or 0 once it has ended; and the credits that it owes.
  const [bookedUntil, owed] = [0, 1].map(() => pinnedInts(lanes));
  /** Each stream is here for the first cycle that it has not paid for. Entries that have been superseded are left in. */
  const reviews = new Wheel(MOST_PROMISED);
  // By input and by output: how many lanes are forwarding there, and the last stream to have used it.
  const [atInput, inputStream] = [0, 1].map(() => pinnedInts(inputs));
  const [atOutput, outputStream] = [0, 1].map(() => pinnedInts(outputs));
  const backlogged = pinnedInts(winningLanes.length);
  const tally = { streams: 0, booked: 0, single: 0 };
  const { promise, ...promises } = createPromises(datapath, (now, counter, shortfall) => {
    const stream = counter < lanes ? target[counter] : counter - lanes;
    if (counter < lanes) shorten(now, stream, shortfall);
    else pay(stream, -shortfall);
    awaitReview(now, stream);
  });

  /** Adds `count` flits to a stream, or takes them off its end. It pays for none. */
  function lengthen(now: number, stream: number, count: number): void {
    const lane = holder[stream];
    const latency = latencies[link[stream]];
    bookedUntil[stream] += count;
    owed[stream] += count;
    if (lane === NO_LANE) {
      flitsLeft[link[stream]] -= count;
      flitsInjected[link[stream]] += count;
      return promise(now, 1 + latency, stream, count);
    }
    flits[lane] -= count;
    left[lane] -= count;
    flitsSent[output[lane]] += count;
    tally.booked += count;
    promise(now, 1 + crossbarDelay + latency, stream, count);
    promise(now, creditCycles[link[lane]], lanes + lane, count);
    if (stream >= firstEjection)
      promise(now, 2 + crossbarDelay + creditDelay + 2 * latency, lanes + stream, count);
  }

  function pay(stream: number, count: number): void {
    credits[stream] -= count;
    owed[stream] -= count;
  }

  function shorten(now: number, stream: number, count: number): void {
    lengthen(now, stream, -count);
    pay(stream, lesser(owed[stream], 0));
  }

  function awaitReview(now: number, stream: number): void {
    reviews.add(now, bookedUntil[stream] - owed[stream] - now, stream);
  }

  function begin(now: number, stream: number, count: number): void {
    const lane = holder[stream];
    if (lane === NO_LANE) isTerminalStreaming[link[stream]] = 1;
    else {
      state[lane] = forwarding | STREAMING;
      inputStream[link[lane]] = outputStream[output[lane]] = stream;
    }
    tally.streams++;
    bookedUntil[stream] = now;
    lengthen(now, stream, lesser(count, MOST_PROMISED));
    pay(stream, lesser(credits[stream], owed[stream]));
    awaitReview(now, stream);
  }

  /** If the stream has not ended, its sender bids again from this cycle on. */
  function end(now: number, stream: number): void {
    if (bookedUntil[stream] === 0) return;
    if (bookedUntil[stream] > now) shorten(now, stream, bookedUntil[stream] - now);
    bookedUntil[stream] = 0;
    if (holder[stream] === NO_LANE) isTerminalStreaming[link[stream]] = 0;
    else state[holder[stream]] = forwarding;
  }

  function countUser(lane: number, change: number): void {
    atInput[link[lane]] += change;
    atOutput[output[lane]] += change;
  }

  function noteRivals(now: number): void {
    for (let at = 0; at < tails.length; at++) countUser(tailLanes[at], -1);
    for (let at = sending.length - granted.length; at < sending.length; at++) {
      const lane = sendingLanes[at];
      countUser(lane, 1);
      end(now, inputStream[link[lane]]);
      end(now, outputStream[output[lane]]);
    }
  }

  function review(now: number): void {
    const last = reviews.take(now);
    const { items, start } = reviews;
    for (let at = start; at < last; at++) {
      const stream = items[at];
      if (bookedUntil[stream] - owed[stream] !== now) continue;
      const payment = lesser(credits[stream], owed[stream]);
      if (payment === 0) end(now, stream);
      else {
        pay(stream, payment);
        awaitReview(now, stream);
      }
    }
  }

  function bookWinners(now: number): void {
    const { length } = winners;
    let count = 0;
    for (let at = 0; at < length; at++) {
      const lane = (backlogged[count] = winningLanes[at]);
      count = (count + (((2 - flits[lane]) & (1 - credits[target[lane]])) >>> 31)) | 0;
    }
    tally.single += length;
    for (let at = 0; at < count; at++) {
      const lane = backlogged[at];
      const isAlone = atInput[link[lane]] + atOutput[output[lane]] === 2;
      if (+isAlone & +(state[lane] === forwarding) & +(left[lane] > 3))
        begin(now, target[lane], lesser(flits[lane], left[lane] - 1));
    }
  }

  function bookTerminals(now: number): void {
    for (let at = 0; at < sent.length; at++) {
      const stream = sentLanes[at];
      const count = flitsLeft[link[stream]] - 1;
      if (+(count > 2) & +(credits[stream] > 1)) begin(now, stream, count);
    }
  }

  return {
    receive(now) {
      noteRivals(now);
      promises.receive(now);
    },
    book(now) {
      review(now);
      bookWinners(now);
      bookTerminals(now);
    },
    start() {
      for (const list of [winners, tails, granted, sent]) list.length = 0;
      for (const counts of [atInput, atOutput]) counts.fill(0);
      tally.streams = tally.booked = tally.single = 0;
      for (const lane of sendingLanes.subarray(0, sending.length))
        if (state[lane] === forwarding) countUser(lane, 1);
    },
    settle(now) {
      for (let stream = 0; stream < lanes; stream++) end(now, stream);
      reviews.clear();
      promises.settle(now);
    },
    tally,
  };
}
