/** When packets may stream. It changes no result, so the core tries it, and keeps it on only while it saves time. */
import type { Mode, Step } from "../../cycle-loop.js";
import type { Datapath } from "../datapath.js";
import { dependsOnOrder, hasRankedBids } from "../options.js";
import { MOST_LANES } from "./promises.js";
import type { Streams } from "./streams.js";

/** A shorter packet has too few flits between its head and its tail. */
const LEAST_FLITS = 16;
/** While credits are promised, a count can be several buffers' worth, and it has 16 bits. */
const MOST_DEPTH = 2 ** 13;

/** Whether a lane that is alone is sure of the switch, and nothing asks of a buffer but whether it is full, or empty. */
export function canStream({ options, lanes }: Datapath): boolean {
  const { switching, switchAllocator, allocatorIterations, longestPacket = 1 } = options;
  const { speculative, holdSwitch, sharedBus, arbiter, booksimTurns, earlyOccupancy } = options;
  const isPlainAllocator =
    switchAllocator === "separable" || (switchAllocator === "islip" && allocatorIterations === 1);
  return (
    longestPacket >= LEAST_FLITS &&
    lanes <= MOST_LANES &&
    options.bufferFlits <= MOST_DEPTH &&
    switching === "wormhole" &&
    isPlainAllocator &&
    sharedBus === "none" &&
    !dependsOnOrder(options) &&
    !hasRankedBids(options) &&
    ![speculative, holdSwitch, arbiter, booksimTurns, earlyOccupancy].some(Boolean)
  );
}

/** Fewer cycles than these are not worth settling afterwards. */
const LEAST_CYCLES = 32;
/** What streaming costs, in units of what it saves on one flit: for each stream, each flit that does not stream, and each lane to settle. */
const COSTS = { stream: 12, single: 0.3, lane: 0.25 };

/** `steps` is the whole cycle, with those of `streams` among them. */
export function chooseStreaming(
  { lanes }: Datapath,
  { receive, book, start, settle, tally }: Streams,
  steps: readonly Step[],
): (cycles: number) => Mode {
  // After each trial that does not pay, the next waits for twice as many calls of `advance`.
  const longestWait = 64 + lanes / 1024;
  let [wait, waited] = [0, 0];
  const plain: Mode = { steps: steps.filter((step) => step !== receive && step !== book) };
  const streaming: Mode = {
    steps,
    finish(now) {
      settle(now);
      const cost = COSTS.stream * tally.streams + COSTS.single * tally.single + COSTS.lane * lanes;
      wait = tally.booked > cost ? 0 : Math.min(2 * wait + 1, longestWait);
      waited = 0;
    },
  };
  return (cycles) => {
    if (cycles < LEAST_CYCLES || waited++ < wait) return plain;
    start();
    return streaming;
  };
}
