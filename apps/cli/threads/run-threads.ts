/** The threads of `run --jobs`. */
import { Worker } from "node:worker_threads";
import { type Crew, type ExperimentInput, followRun } from "../../../experiments/index.js";
import { SharedArena } from "../../../support/index.js";
import { installation } from "../startup/installation.js";
import { Barrier } from "./barrier.js";
import { roomForThreads } from "./thread-room.js";

export interface Place extends Pick<Barrier, "size" | "rank" | "memory"> {
  readonly experiment: ExperimentInput;
  readonly buffers: SharedArrayBuffer[];
}

export function createCrew(memoryBytes: number | undefined): Crew {
  let barrier = new Barrier(1, 0);
  return {
    room: (wanted) => Math.min(wanted, roomForThreads(memoryBytes).threads),
    lead: (size) => (barrier = new Barrier(size, 0)),
    start(experiment, buffers) {
      const { size, memory } = barrier;
      try {
        for (let rank = 1; rank < size; rank++) {
          const workerData: Place = { size, rank, memory, experiment, buffers };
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

/** Whatever ends it, the leader goes on alone, and meets any error that was not this thread's own. */
export function takePlace({ size, rank, memory, experiment, buffers }: Place): void {
  const team = new Barrier(size, rank, memory);
  try {
    followRun(experiment, { barrier: team, arena: new SharedArena(buffers) });
  } finally {
    team.leave();
  }
}
