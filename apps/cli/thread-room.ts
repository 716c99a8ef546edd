/** How many threads the memory allows, judged by what the main thread holds once it is under way. */
import { readFileSync } from "node:fs";
import { freemem } from "node:os";

export interface Room {
  /** The main one too. */
  readonly threads: number;
  /** When the process holds more, helpers leave, and no block is done ahead of its turn. */
  readonly mostBytes: number;
}

export function roomForThreads(memoryBytes = Infinity): Room {
  const held = process.memoryUsage.rss();
  // Other systems count their file cache as taken.
  const free = process.platform === "linux" ? freemem() : Infinity;
  const mostBytes = 0.75 * Math.min(memoryBytes, held + free);
  // Each is allowed as much again for its parts, and for larger destinations.
  const threads = Math.floor(Math.min(mostBytes / (2 * held), addressSpaces()));
  return { threads, mostBytes };
}

/** Under `ulimit -v`, how often the process would fit. V8 ends it if a new thread cannot reserve its addresses. */
function addressSpaces(): number {
  const figure = (file: string, pattern: RegExp): number =>
    Number(pattern.exec(readFileSync(`/proc/self/${file}`, "latin1"))?.[1]);
  try {
    const limit = figure("limits", /^Max address space +(\d+)/m);
    return limit / (1024 * figure("status", /^VmSize:\s*(\d+)/m)) || Infinity;
  } catch {
    return Infinity;
  }
}
