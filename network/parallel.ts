/** A run on several threads: the state that they share besides the core, and the loop of each worker thread. */
import {
  NO_TERMINALS,
  Packet,
  RecordPool,
  type ThreadBarrier,
  createPipelinedCore,
} from "../router/index.js";
import type { SharedArena } from "../support/index.js";
import type { Firmware } from "./firmware/firmware.js";
import { rememberDecisions } from "./firmware/remembered-routing.js";
import { TimedRouting } from "./firmware/timed-routing.js";
import { type RouterSettings, pipelinedOptions } from "./settings.js";

export interface ParallelContext {
  readonly barrier: ThreadBarrier;
  readonly arena: SharedArena;
}

/** Shared records cannot move, so they are given all their room at once. Only what is used is ever paged in. */
const MOST_PACKET_WORDS = 2 ** 27;
/** Keeps each thread's counts in a cache line of their own. */
const COUNTS_ROOM = 16;

/** `counts` has the counts of a `RoutingTally` for each thread. */
export function sharedParts(
  { barrier, arena }: ParallelContext,
  { headers, topology: { graph } }: Firmware,
  { vcs, bufferFlits }: RouterSettings,
): { readonly packets: RecordPool; readonly counts: Float64Array[] } {
  const width = Packet.Header + headers;
  const links = graph.inputPeer.length + graph.outputPeer.length;
  const words = Math.min(MOST_PACKET_WORDS, width * links * vcs * (bufferFlits + 1));
  return {
    packets: new RecordPool(width, arena.ints(words)),
    counts: Array.from({ length: barrier.size }, () => arena.floats(COUNTS_ROOM)),
  };
}

/** Steps this thread's routers on the leader's orders, until the barrier's `wait` throws. */
export function runWorker(
  parallel: ParallelContext,
  firmware: Firmware,
  settings: RouterSettings,
): void {
  const { barrier, arena } = parallel;
  const { packets, counts } = sharedParts(parallel, firmware, settings);
  const tally = { counts: counts[barrier.rank] };
  const routing = rememberDecisions(
    new TimedRouting(firmware, packets, settings, tally, 0),
    packets,
    tally,
  );
  const { graph } = firmware.topology;
  const parts = {
    arena,
    graph,
    packets,
    classes: firmware.image,
    routing,
    terminals: NO_TERMINALS,
  };
  const core = createPipelinedCore(parts, pipelinedOptions(settings), barrier);
  firmware.occupancy = (output) => core.occupancy(output);
  core.follow?.();
}
