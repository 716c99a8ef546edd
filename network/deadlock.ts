/**
 * Finds packets that can never move: the largest set of blocked buffers in which everything that
 * each waits for is held within the set. A cycle of waits with a way out is not reported.
 */
import type { SourcePlace } from "../emulator/index.js";
import { type BlockedBuffer, Packet, type Wait } from "../router/index.js";
import type { Graph } from "../topology/index.js";

/** A packet that waits at `router` for the channel that leaves by `port`. */
export interface DeadlockStep extends SourcePlace {
  readonly router: number;
  readonly inport: number;
  readonly vc: number;
  readonly port: number;
  readonly class: number;
  /** The router at that channel's other end, where the next step waits. */
  readonly next: number;
  readonly packet: { readonly id: number; readonly source: number; readonly destination: number };
}

export interface Deadlock {
  /** Packets in the network that can never arrive. */
  readonly packets: number;
  /** A shortest cycle of channels through one of the buffers at its heart. */
  readonly cycle: readonly DeadlockStep[];
}

type Buffers = Map<number, BlockedBuffer>;

/** Removes each buffer that waits for one that can move, until only the stuck are left. */
function keepStuck(buffers: Buffers): void {
  const waiters = new Map<number, number[]>();
  const free: number[] = [];
  for (const [key, { waits }] of buffers) {
    if (waits.some(({ blocker }) => !buffers.has(blocker))) free.push(key);
    else
      for (const { blocker } of waits)
        waiters
          .set(blocker, waiters.get(blocker) ?? [])
          .get(blocker)
          ?.push(key);
  }
  for (let key = free.pop(); key !== undefined; key = free.pop()) {
    if (buffers.delete(key)) for (const waiter of waiters.get(key) ?? []) free.push(waiter);
  }
}

function shortestCycle(stuck: Buffers): (readonly [BlockedBuffer, Wait])[] {
  // Every stuck buffer waits for another, so following them must come round.
  let [start] = stuck.keys();
  for (
    const seen = new Set<number>();
    !seen.has(start);
    start = stuck.get(start)?.waits[0].buffer ?? start
  )
    seen.add(start);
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
  for (
    let step = reachedBy.get(start);
    step;
    step = step[0] === start ? undefined : reachedBy.get(step[0])
  )
    cycle.push([step[1], step[2]]);
  return cycle.reverse();
}

export function findDeadlock(
  blocked: Buffers,
  graph: Graph,
  data: Int32Array,
  placeOf: (router: number, address: number) => SourcePlace,
): Deadlock | undefined {
  keepStuck(blocked);
  if (blocked.size === 0) return undefined;
  const cycle = shortestCycle(blocked).map(
    ([{ input, vc, packet }, { output, vcClass, address }]): DeadlockStep => {
      const router = graph.inputRouter[input];
      return {
        router,
        inport: input - graph.firstInput[router],
        vc,
        port: output - graph.firstOutput[router],
        class: vcClass,
        next: graph.inputRouter[graph.outputPeer[output]],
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
