/**
 * Finds packets that can never move: the largest set of blocked buffers in which everything that
 * each waits for is held within the set. A cycle of waits with a way out is not reported.
 */
import type { SourcePlace } from "../emulator/index.js";
import { type WaitForGraph, type BlockedBuffer, Packet, type Wait } from "../router/index.js";
import { IntList } from "../support/index.js";
import { type Graph, terminalPeer } from "../topology/index.js";

/** A packet that waits at `router` for the channel that leaves by `port`. */
export interface DeadlockStep extends SourcePlace {
  readonly router: number;
  readonly inport: number;
  readonly vc: number;
  readonly port: number;
  readonly class: number;
  /** The router at that channel's other end, where the next step waits. */
  readonly next: number;
  /** Where the port leads to a full memory, its terminal. That waits to send a reply into `next`. */
  readonly memory?: number;
  readonly packet: { readonly id: number; readonly source: number; readonly destination: number };
}

export interface Deadlock {
  /** Packets in the network that can never arrive. */
  readonly packets: number;
  /** A shortest cycle of channels through one of the buffers at its heart. */
  readonly cycle: readonly DeadlockStep[];
}

type Buffers = Map<number, BlockedBuffer>;

function shortestCycle(stuck: Buffers): (readonly [BlockedBuffer, Wait])[] {
  // Every stuck buffer waits for another, so following them must come round.
  let [start] = stuck.keys();
  const seen = new Set<number>();
  for (; !seen.has(start); start = stuck.get(start)?.waits[0].buffer ?? start) seen.add(start);
  const reachedBy = new Map<number, readonly [number, BlockedBuffer, Wait]>();
  const queue = [start];
  for (const key of queue) {
    const buffer = stuck.get(key);
    for (const wait of buffer?.waits ?? []) {
      if (!buffer || reachedBy.has(wait.buffer)) continue;
      reachedBy.set(wait.buffer, [key, buffer, wait]);
      queue.push(wait.buffer);
    }
    if (reachedBy.has(start)) break;
  }
  const cycle: (readonly [BlockedBuffer, Wait])[] = [];
  for (let step = reachedBy.get(start); step; step = reachedBy.get(step[0])) {
    cycle.push([step[1], step[2]]);
    if (step[0] === start) break;
  }
  return cycle.reverse();
}

/** It runs often and seldom finds anything, so it allocates nothing until it does. */
export class DeadlockSearch {
  private readonly pairs = new IntList();
  /** Chains together the pairs that have one blocker. Entries are one more than a pair's place. */
  private readonly firstWaiter: Int32Array;
  private readonly nextWaiter = new IntList();
  private readonly isStuck: Uint8Array;
  private readonly freed = new IntList();

  constructor(private readonly waitFor: WaitForGraph) {
    this.firstWaiter = new Int32Array(waitFor.buffers);
    this.isStuck = new Uint8Array(waitFor.buffers);
  }

  /** Frees each buffer that waits for one that can move, until only the stuck are left. */
  stuckBuffers(): Buffers | undefined {
    const { pairs, firstWaiter, isStuck, freed } = this;
    pairs.length = 0;
    this.waitFor.list(pairs);
    const { items, length } = pairs;
    const nextWaiter = this.nextWaiter.reserve(length);
    for (let at = 0; at < length; at += 2) {
      isStuck[items[at]] = 1;
      nextWaiter[at] = firstWaiter[items[at + 1]];
      firstWaiter[items[at + 1]] = at + 1;
    }
    for (let at = 0; at < length; at += 2) if (!isStuck[items[at + 1]]) freed.push(items[at]);
    while (freed.length > 0) {
      const buffer = freed.items[--freed.length];
      if (!isStuck[buffer]) continue;
      isStuck[buffer] = 0;
      for (let pair = firstWaiter[buffer]; pair !== 0; pair = nextWaiter[pair - 1])
        freed.push(items[pair - 1]);
    }
    let stuck: Buffers | undefined;
    for (let at = 0; at < length; at += 2) {
      if (isStuck[items[at]])
        (stuck ??= new Map()).set(items[at], this.waitFor.describe(items[at]));
      isStuck[items[at]] = firstWaiter[items[at + 1]] = 0;
    }
    return stuck;
  }
}

export function describeDeadlock(
  blocked: Buffers,
  graph: Graph,
  data: Int32Array,
  placeOf: (router: number, address: number) => SourcePlace,
): Deadlock {
  const cycle = shortestCycle(blocked).map(
    ([{ input, vc, packet }, { output, vcClass, address, buffer }]): DeadlockStep => {
      const router = graph.inputRouter[input];
      const peer = graph.outputPeer[output];
      return {
        router,
        inport: input - graph.firstInput[router],
        vc,
        port: output - graph.firstOutput[router],
        class: vcClass,
        next: graph.inputRouter[peer >= 0 ? peer : (blocked.get(buffer)?.input ?? input)],
        ...(peer < 0 && { memory: terminalPeer(peer) }),
        packet: {
          id: data[packet + Packet.Id],
          source: data[packet + Packet.Source],
          destination: data[packet + Packet.Destination],
        },
        ...placeOf(router, address),
      };
    },
  );
  return { packets: new Set([...blocked.values()].flatMap(({ packets }) => packets)).size, cycle };
}
