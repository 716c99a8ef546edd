/** A worker's task, as the page shows it. Every job that is under way can be stopped at once. */
import { batch, computed, signal } from "@preact/signals";
import type { Progress } from "../../../analysis/index.js";
import { WorkerClient } from "../worker/client.js";

const busyJobs = signal<readonly Job[]>([]);

export const isAnyJobBusy = computed(() => busyJobs.value.length > 0);

export function stopJobs(): void {
  for (const job of busyJobs.value) job.stop();
}

export class Job {
  readonly isBusy = computed(() => busyJobs.value.includes(this));
  readonly progress = signal<Progress | undefined>(undefined);
  private readonly worker = new WorkerClient();
  private runs = 0;

  /** Starting a task stops the previous one, whose outcome is then empty. */
  readonly run: WorkerClient["run"] = async (task, input, onReport) => {
    const number = ++this.runs;
    this.show(true);
    const outcome = await this.worker.run(task, input, (report) => {
      if (report.progress) this.progress.value = report.progress;
      onReport?.(report);
    });
    if (number === this.runs) this.show(false);
    return outcome;
  };

  stop(): void {
    this.worker.stop();
  }

  private show(isBusy: boolean): void {
    const others = busyJobs.peek().filter((job) => job !== this);
    batch(() => {
      busyJobs.value = isBusy ? [...others, this] : others;
      this.progress.value = undefined;
    });
  }
}
