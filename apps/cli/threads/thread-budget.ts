/** How many threads the memory allows. */
import { freemem } from "node:os";
import { RUNTIME_BYTES, availableBytes, ulimit } from "../host/memory.js";

export interface ThreadBudget {
  /** Counting the main thread. */
  readonly threads: number;
  /** When the process holds more, helpers leave, and no block is done ahead of its turn. */
  readonly mostBytes: number;
}

/** For threads that share one job. It is judged by what the main thread holds once it is under way. */
export function threadBudget(memoryBytes = Infinity): ThreadBudget {
  const held = process.memoryUsage.rss();
  // Other systems count their file cache as taken.
  const free = process.platform === "linux" ? freemem() : Infinity;
  const mostBytes = 0.75 * Math.min(memoryBytes, held + free);
  // Each thread is allowed twice what the main one holds, for its partial results and for larger destinations.
  const threads = Math.floor(Math.min(mostBytes / (2 * held), addressSpaces()));
  return { threads, mostBytes };
}

/** How many threads fit, from 1 to `wanted`, when each has a separate run that takes `bytesEach`. */
export function workersThatFit(wanted: number, bytesEach = 0, bytes = availableBytes()): number {
  const fit = Math.min(bytes / (bytesEach + RUNTIME_BYTES), addressSpaces() - 1);
  return Math.max(1, Math.min(wanted, Math.floor(fit)));
}

/** Under `ulimit -v`, how many copies of the process would fit. V8 ends it if a new thread cannot reserve its addresses. */
function addressSpaces(): number {
  const { most, used } = ulimit("address space");
  return most / used;
}
