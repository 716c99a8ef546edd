/** Runs points on threads, unless the store already has them. */
import { resolve } from "node:path";
import {
  type ExperimentInput,
  type RunResult,
  SweepStopped,
  run,
} from "../../../experiments/index.js";
import { readPiece } from "../host/files.js";
import { availableBytes } from "../host/memory.js";
import { type Task, ThreadPool, taskController } from "../threads/pool.js";
import type { PointStore } from "./store.js";

/** What a thread calls. A planned point names no file but a long trace. */
export function runPoint({ experiment, options }: Exclude<Task, string>): RunResult {
  return run(experiment, { readPiece, absolutePath: resolve, ...options });
}

export class PointRunner {
  /** How many points had to be run, and how many were found in the store. */
  readonly counts = { run: 0, reused: 0 };
  private readonly pool: ThreadPool;
  private readonly controller = taskController();
  /** The threads have none of this process's flags, which may limit its memory. */
  private readonly memoryBytes = availableBytes();

  constructor(
    jobs: number,
    private readonly store: PointStore | undefined,
  ) {
    this.pool = new ThreadPool(jobs);
  }

  /** Of the points that wait, the one with the most `work` goes first. */
  async runPoint(experiment: ExperimentInput, work: number): Promise<RunResult> {
    const saved = this.store?.load(experiment);
    this.counts.reused += Number(!!saved);
    if (saved) return saved;
    try {
      const options = { memoryBytes: this.memoryBytes, details: "brief" } as const;
      const given = await this.pool.run({ experiment, options }, this.controller.signal, work);
      // Through JSON, so that it is just as it would be if it had been saved and loaded.
      const result = JSON.parse(JSON.stringify(given)) as RunResult;
      this.store?.save(experiment, result);
      this.counts.run++;
      return result;
    } catch (error) {
      throw this.controller.signal.aborted ? new SweepStopped("the sweep has ended") : error;
    }
  }

  /** Abandons the points that are under way. The sweep then ends with a `SweepStopped`. */
  stop(): void {
    this.controller.abort();
    this.pool.close();
  }
}
