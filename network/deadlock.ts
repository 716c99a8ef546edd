/**
 * Finds packets that can never move: the largest set of blocked buffers in which everything that
 * each waits for is held within the set. A cycle of waits with a way out is not reported.
 */
import type { SourcePlace } from "../emulator/index.js";
import { type Core, Packet, type Wait, type WaitForGraph } from "../router/index.js";
import { IntList } from "../support/index.js";
import { type Graph, terminalPeer } from "../topology/index.js";

/** A packet that waits at `router` for the channel that leaves by `port`. */
export interface DeadlockStep extends SourcePlace {
  readonly router: number;
  readonly inport: number;
  readonly vc: number;
  readonly port: number;
  readonly class: number;
  /** The router at the other end of that channel, where the next step waits. */
  readonly next: number;
  /** If the port leads to a full memory, the memory's terminal. The memory waits to send a reply into `next`. */
  readonly memory?: number;
  readonly packet: { readonly id: number; readonly source: number; readonly destination: number };
}

export interface Deadlock {
  /** Packets in the network that can never arrive. */
  readonly packets: number;
  /** A shortest cycle of channels through one of the buffers that wait for each other. */
  readonly cycle: readonly DeadlockStep[];
}

/** The keys of the buffers that can never move, and what each waits for. */
type StuckBuffers = Map<number, Wait[]>;

function shortestCycle(stuck: StuckBuffers): (readonly [key: number, wait: Wait])[] {
  // Every stuck buffer waits for another, so following them must come round.
  let [start] = stuck.keys();
  const seen = new Set<number>();
  for (; !seen.has(start); start = stuck.get(start)?.[0].buffer ?? start) seen.add(start);
  const reachedBy = new Map<number, readonly [number, Wait]>();
  const queue = [start];
  for (const key of queue) {
    for (const wait of stuck.get(key) ?? []) {
      if (reachedBy.has(wait.buffer)) continue;
      reachedBy.set(wait.buffer, [key, wait]);
      queue.push(wait.buffer);
    }
    if (reachedBy.has(start)) break;
  }
  const cycle: (readonly [number, Wait])[] = [];
  for (let step = reachedBy.get(start); step; step = reachedBy.get(step[0])) {
    cycle.push(step);
    if (step[0] === start) break;
  }
  return cycle.reverse();
}

/** The search runs often and seldom finds anything, so it allocates nothing until it does. */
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
  stuckBuffers(): StuckBuffers | undefined {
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
    let stuck: StuckBuffers | undefined;
    for (let at = 0; at < length; at += 2) {
      if (isStuck[items[at]])
        (stuck ??= new Map()).set(items[at], this.waitFor.listWaits(items[at]));
      isStuck[items[at]] = firstWaiter[items[at + 1]] = 0;
    }
    return stuck;
  }
}

export function describeDeadlock(
  stuck: StuckBuffers,
  graph: Graph,
  { inspector }: Core,
  data: Int32Array,
  placeOf: (router: number, address: number) => SourcePlace,
): Deadlock {
  const cycle = shortestCycle(stuck).map(([key, wait]): DeadlockStep => {
    const { input = 0, vc, packets } = inspector.buffer(key);
    const router = graph.inputRouter[input];
    const peer = graph.outputPeer[wait.output];
    const [id, source, destination] = [Packet.Id, Packet.Source, Packet.Destination].map(
      (field) => data[packets[0] + field],
    );
    return {
      router,
      inport: input - graph.firstInput[router],
      vc,
      port: wait.output - graph.firstOutput[router],
      class: wait.vcClass,
      next: graph.inputRouter[peer >= 0 ? peer : (inspector.buffer(wait.buffer).input ?? input)],
      ...(peer < 0 && { memory: terminalPeer(peer) }),
      packet: { id, source, destination },
      ...placeOf(router, wait.address),
    };
  });
  const packets = new Set([...stuck.keys()].flatMap((key) => inspector.buffer(key).packets));
  return { packets: packets.size, cycle };
}
