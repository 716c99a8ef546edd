/** The worker threads that run sweeps' points and studies, for the command line and for the library. */
import { setMaxListeners } from "node:events";
import { Piscina } from "piscina";
import type { ExperimentInput, PointOptions, RunResult } from "../../../experiments/index.js";
import type { StudyResult } from "../../../studies/index.js";
import { installation } from "../startup/installation.js";

/** A sweep's point, or the name of a study. */
export type Task =
  { readonly experiment: ExperimentInput; readonly options: PointOptions } | string;

/** A thread that has had no task for this long ends. An idle thread never keeps the process alive. */
const IDLE_MILLISECONDS = 5000;

/**
 * Tasks wait here until a thread is free, and the one with the most work goes first, so that no core is left with a long
 * one at the end. Piscina's own queue does not keep even the order of arrival.
 */
export class ThreadPool {
  private piscina: Piscina | undefined;
  private readonly waiting: { readonly work: number; readonly start: () => void }[] = [];
  private isSorted = true;
  private running = 0;

  constructor(private readonly threads: number) {}

  /** `work` is an estimate in any unit. The `signal` abandons the task, even one that is under way. */
  run(task: string, signal: AbortSignal, work?: number): Promise<StudyResult>;
  run(task: Exclude<Task, string>, signal: AbortSignal, work?: number): Promise<RunResult>;
  async run(task: Task, signal: AbortSignal, work = 0): Promise<unknown> {
    await new Promise<void>((start) => {
      this.waiting.push({ work, start });
      this.isSorted = false;
      // Tasks that come together are all seen before any is started.
      queueMicrotask(() => this.startWaiting());
    });
    // If a thread cannot be made, Piscina throws and goes on listening. So the signal that it is given ends with the task.
    const own = new AbortController();
    const abort = (): void => own.abort(signal.reason);
    signal.addEventListener("abort", abort);
    try {
      signal.throwIfAborted();
      this.piscina ??= this.createPiscina();
      return (await this.piscina.run(task, { signal: own.signal })) as unknown;
    } finally {
      signal.removeEventListener("abort", abort);
      this.running--;
      this.startWaiting();
    }
  }

  /** Ends the threads now, which frees their memory. Any task that they have fails. */
  close(): void {
    this.piscina?.destroy().catch(() => {});
    this.piscina = undefined;
  }

  private startWaiting(): void {
    if (this.running === this.threads) return;
    if (!this.isSorted) this.waiting.sort((a, b) => b.work - a.work);
    this.isSorted = true;
    for (const { start } of this.waiting.splice(0, this.threads - this.running)) {
      this.running++;
      start();
    }
  }

  private createPiscina(): Piscina {
    const piscina = new Piscina({
      filename: installation.worker,
      minThreads: 0,
      maxThreads: this.threads,
      idleTimeout: IDLE_MILLISECONDS,
      recordTiming: false,
      // The flags of a program that uses the library, such as its loaders, are not for these threads.
      execArgv: [],
    });
    // A thread could not start. Its task would wait for ever, so every task is failed.
    return piscina.on("error", () => this.piscina === piscina && this.close());
  }
}

/** One signal serves all of a sweep's tasks, so it has a listener for each thread. */
export function taskController(): AbortController {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  return controller;
}
