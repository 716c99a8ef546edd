/**
 * Work that changes nothing, and makes a network that is too large for the processor's caches several times faster. Lists are
 * sorted, so that lanes are visited in the order in which they lie in memory. And a stage reads ahead: it branches on each value,
 * and so would wait for each in turn, but a loop with no branch waits for many at once.
 */
import type { Step } from "../cycle-loop.js";
import type { LaneList } from "../lane-list.js";
import { Packet } from "../packets.js";
import type { Datapath } from "./datapath.js";
import { dependsOnOrder } from "./options.js";

/** With fewer lanes than these, each costs more than it saves. */
const [LEAST_TO_SORT, LEAST_TO_READ_AHEAD] = [32_768, 131_072];
/** The lanes of this many links keep their order among themselves. So heads still come to a handler in turn. */
const BLOCK_LINKS = 16;

/** For each list, the step that sorts it, or no step if sorting is not worthwhile. */
export function createSorting(datapath: Datapath): Record<"ready" | "sending", Step[]> {
  const { lanes, vcs, ready, sending, options } = datapath;
  if (lanes < LEAST_TO_SORT || dependsOnOrder(options)) return { ready: [], sending: [] };
  const blockLanes = BLOCK_LINKS * vcs;
  const unsorted = new Int32Array(lanes);
  const starts = new Int32Array(Math.ceil(lanes / blockLanes) + 1);

  // A function with several long loops would be optimised in the middle of its first, and then fail at the second in every cycle.
  function countByBlock({ items, length }: LaneList): void {
    for (let at = 0; at < length; at++) {
      const lane = (unsorted[at] = items[at]);
      starts[((lane / blockLanes) | 0) + 1]++;
    }
  }

  function accumulate(): void {
    for (let block = 1; block < starts.length; block++) starts[block] += starts[block - 1];
  }

  function distribute({ items, length }: LaneList): void {
    for (let at = 0; at < length; at++) {
      const lane = unsorted[at];
      items[starts[(lane / blockLanes) | 0]++] = lane;
    }
  }

  function sort(list: LaneList): void {
    // So few lanes are in the cache anyway, and going over the blocks would be most of the cycle.
    if (4 * list.length < starts.length) return;
    starts.fill(0);
    countByBlock(list);
    accumulate();
    distribute(list);
  }

  return { ready: [() => sort(ready)], sending: [() => sort(sending)] };
}

export const STRIDE = 64;

export interface ReadingAhead {
  readonly readsAhead: boolean;
  /** These read ahead one stride of the `ready` list, and of the `awaiting` list. */
  readonly forRouting: (from: number, length: number) => void;
  readonly forBids: (from: number, length: number) => void;
}

export function createReadingAhead(datapath: Datapath): ReadingAhead {
  const { packets, link, state, vcClass, front, output, outputClass, address } = datapath;
  const { outputLanes, holder, credits } = datapath;
  const [readyLanes, awaitingLanes] = [datapath.ready.items, datapath.awaiting.items];
  const lastField = packets.width - 1;
  /** What is read goes here, or the compiler would leave the reading out. */
  const sink = new Int32Array(1);

  return {
    readsAhead: datapath.lanes >= LEAST_TO_READ_AHEAD,
    forRouting(from, length) {
      const { data } = packets;
      const end = Math.min(length, from + STRIDE);
      let all = 0;
      for (let at = from; at < end; at++) {
        const lane = readyLanes[at];
        all ^= front[lane] ^ link[lane] ^ state[lane] ^ vcClass[lane];
        all ^= output[lane] ^ outputClass[lane] ^ address[lane];
      }
      for (let at = from; at < end; at++) {
        const packet = front[readyLanes[at]];
        all ^= data[packet + Packet.Destination] ^ data[packet + lastField];
      }
      sink[0] = all;
    },
    forBids(from, length) {
      const end = Math.min(length, from + STRIDE);
      let all = 0;
      for (let at = from; at < end; at++) {
        // A head with several candidates has no output yet, and the one that its lane names may not exist.
        const first = Math.max(0, outputLanes[output[awaitingLanes[at]]]);
        all ^= holder[first] ^ credits[first];
      }
      sink[0] = all;
    },
  };
}

/** Enough calls for V8 to begin watching a function. */
const REHEARSALS = 64;

/**
 * Runs the steps of a large network while it is empty, when they do nothing. Otherwise V8 would optimise each in the middle of its first
 * long loop, knowing nothing of the code after it, and might leave it in that slower form for the whole run.
 */
export function rehearse({ lanes }: Datapath, steps: readonly Step[]): void {
  if (lanes < LEAST_TO_READ_AHEAD) return;
  for (let round = 0; round < REHEARSALS; round++) for (const step of steps) step(0);
}
