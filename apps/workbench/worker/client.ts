/** The page's end of one worker. Ending the worker is how any task, however long, is stopped at once. */
import TaskWorker from "./main.ts?worker&inline";
import type { Reply, Report } from "./protocol.js";
import type * as TASKS from "./tasks.js";

type Tasks = typeof TASKS;
type Output<Name extends keyof Tasks> = Awaited<ReturnType<Tasks[Name]>>;

/** A task that was stopped has no output and no problem. */
export interface Outcome<Value> {
  readonly output?: Value;
  readonly problem?: string;
}

export class WorkerClient {
  private worker: Worker | undefined;
  private settle: ((outcome: Outcome<never>) => void) | undefined;

  /** It stops any task that is under way. */
  run<Name extends keyof Tasks>(
    task: Name,
    input: Parameters<Tasks[Name]>[0],
    onReport?: (report: Report) => void,
  ): Promise<Outcome<Output<Name>>> {
    this.stop();
    return new Promise((resolve) => {
      const finish = (outcome: Outcome<unknown>): void => {
        this.settle = undefined;
        resolve(outcome as Outcome<Output<Name>>);
      };
      this.settle = finish;
      const worker = (this.worker ??= new TaskWorker());
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if (worker !== this.worker) return;
        if ("report" in data) onReport?.(data.report);
        else finish(data);
      };
      worker.onerror = ({ message }) => {
        finish({ problem: `the worker failed: ${message || "the browser did not start it"}` });
        this.close();
      };
      worker.postMessage({ task, input });
    });
  }

  /** Asks the task to end early, with what it has. */
  pause(): void {
    if (this.settle) this.worker?.postMessage("pause");
  }

  /** An idle worker is kept for the next task. */
  stop(): void {
    if (this.settle) this.close();
  }

  close(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.settle?.({});
  }
}
