/** The threads of `run --jobs`. */
import { Worker } from "node:worker_threads";
import { type WorkerPool, type ExperimentInput, runAsWorker } from "../../../experiments/index.js";
import { SharedArena } from "../../../support/index.js";
import { installation } from "../startup/installation.js";
import { Barrier } from "./barrier.js";
import { threadBudget } from "./thread-budget.js";

export interface RunWorkerData extends Pick<Barrier, "size" | "rank" | "memory"> {
  readonly experiment: ExperimentInput;
  readonly buffers: SharedArrayBuffer[];
}

export function createWorkerPool(memoryBytes: number | undefined): WorkerPool {
  let barrier = new Barrier(1, 0);
  return {
    room: (wanted) => Math.min(wanted, threadBudget(memoryBytes).threads),
    lead: (size) => (barrier = new Barrier(size, 0)),
    start(experiment, buffers) {
      const { size, memory } = barrier;
      try {
        for (let rank = 1; rank < size; rank++) {
          const workerData: RunWorkerData = { size, rank, memory, experiment, buffers };
          new Worker(installation.runWorker, { workerData }).on("error", () => {}).unref();
        }
      } catch {
        // The system allows no more threads.
        barrier.leave();
      }
    },
    dismiss: () => barrier.leave(),
  };
}

/** If this thread ends early, the main thread does the run alone, and so meets any error in the experiment itself. */
export function runInWorker({ size, rank, memory, experiment, buffers }: RunWorkerData): void {
  const barrier = new Barrier(size, rank, memory);
  try {
    runAsWorker(experiment, { barrier, arena: new SharedArena(buffers) });
  } finally {
    barrier.leave();
  }
}
