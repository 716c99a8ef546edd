/** Runs points on threads, unless the store already has them. */
import { Piscina } from "piscina";
import {
  type ExperimentInput,
  type RunResult,
  SweepStopped,
  run,
} from "../../../experiments/index.js";
import { host } from "../host/host.js";
import { installation } from "../startup/installation.js";
import type { PointStore } from "./store.js";

/** What a thread calls. */
export function runPoint(experiment: ExperimentInput): RunResult {
  return run(experiment, { ...host(), details: "brief" });
}

export class PointRunner {
  /** How many points had to be run, and how many were found in the store. */
  readonly counts = { run: 0, reused: 0 };
  private pool: Piscina | undefined;
  private isStopped = false;

  constructor(
    private readonly jobs: number,
    private readonly store: PointStore | undefined,
  ) {}

  readonly runPoint = async (experiment: ExperimentInput): Promise<RunResult> => {
    const saved = this.store?.load(experiment);
    this.counts.reused += Number(!!saved);
    if (saved) return saved;
    try {
      this.checkRunning();
      this.pool ??= new Piscina({
        filename: installation.worker,
        minThreads: 0,
        maxThreads: this.jobs,
        idleTimeout: 60_000,
      });
      // Through JSON, so that it is just as it would be if it had been saved and loaded.
      const result = JSON.parse(JSON.stringify(await this.pool.run(experiment))) as RunResult;
      this.store?.save(experiment, result);
      this.counts.run++;
      return result;
    } catch (error) {
      this.checkRunning();
      throw error;
    }
  };

  /** Abandons the points that are under way. The sweep then ends with a `SweepStopped`. */
  async stop(): Promise<void> {
    this.isStopped = true;
    await this.pool?.destroy();
  }

  private checkRunning(): void {
    if (this.isStopped) throw new SweepStopped("the sweep has ended");
  }
}
