import type { Progress } from "../../../analysis/index.js";
import { type Run, slices, trafficTraits } from "../../../experiments/index.js";
import type { Host } from "../../../formats/index.js";
import { grouped } from "../../../support/index.js";
import { host } from "./host.js";
import { checkMemoryLeft } from "./memory.js";
import { onStop } from "./signals.js";
import { isTerminal, writeError } from "./terminal.js";

export const seconds = (): number => Number(process.hrtime.bigint()) / 1e9;

const BAR_WIDTH = 16;
const MEMORY_CHECK_SECONDS = 0.05;

/** Lets signals and input be handled. */
export const nextTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

export function durationText(seconds: number): string {
  if (seconds < 120) return `${seconds} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Shows progress on standard error, once a second has passed. */
export class ProgressLine {
  private readonly start = seconds();
  private nextReport = this.start + 1;
  private inPlace = false;
  private stage = "";
  private stageStart = this.start;
  private doneAtStart = 0;

  /** `done` may pass `total`, when there is more to do than was known. */
  show(stage: string, done: number, total: number): void {
    const now = seconds();
    if (stage !== this.stage) [this.stageStart, this.doneAtStart] = [now, done];
    this.stage = stage;
    if (now < this.nextReport) return;
    this.inPlace = isTerminal(2);
    // A log gets a line now and then, and ever less often.
    this.nextReport = now + (this.inPlace ? 0.2 : Math.max(5, (now - this.start) / 2));
    const left = Math.ceil(
      ((now - this.stageStart) * (total - done)) / Math.max(1, done - this.doneAtStart),
    );
    const filled = Math.round(BAR_WIDTH * Math.min(1, done / Math.max(1, total)));
    const bar = this.inPlace ? `[${"#".repeat(filled).padEnd(BAR_WIDTH, "-")}] ` : "";
    const line = `${bar}${stage}: ${grouped(done)} of ${grouped(total)}${done < total ? `, ${Math.floor((100 * done) / total)}%${left > 0 && done > this.doneAtStart ? `, about ${durationText(left)} left` : ""}` : ""}`;
    writeError(this.inPlace ? `\r${line}\x1b[K` : `${line}\n`);
  }

  clear(): void {
    if (this.inPlace) writeError("\r\x1b[K");
  }
}

export type ProgressOptions = Host & { readonly onProgress: (progress: Progress) => void };

/** Calls `action` with the library's options, which include a listener that shows its progress and watches its memory. */
export function withProgress<T>(action: (options: ProgressOptions) => T): T {
  const line = new ProgressLine();
  try {
    let nextCheck = seconds() + MEMORY_CHECK_SECONDS;
    const onProgress = ({ stage, done, total }: Progress): void => {
      line.show(stage, done, total);
      if (seconds() < nextCheck) return;
      checkMemoryLeft();
      nextCheck = seconds() + MEMORY_CHECK_SECONDS;
    };
    return action({ ...host(), onProgress });
  } finally {
    line.clear();
  }
}

/**
 * Runs to the end, in slices that are short enough to show progress between. Returns false if the run
 * is no longer wanted, or on Ctrl-C with `mustTidy`. Without `mustTidy`, Ctrl-C ends the process at once.
 */
export async function advanceWithProgress(
  run: Run,
  mustTidy: boolean,
  isWanted: () => boolean,
): Promise<boolean> {
  const { isBatch } = trafficTraits(run.experiment.traffic);
  const progress = new ProgressLine();
  let isInterrupted = false;
  const stopListening = mustTidy ? onStop(() => (isInterrupted = true)) : undefined;
  try {
    for (const { stage, done, total } of slices(run, "simulating cycles")) {
      if (!isWanted()) return false;
      const label = done < total ? stage : "draining, past the cycles asked for";
      progress.show(label, done, isBatch ? done : total);
      if (mustTidy) await nextTurn();
      if (isInterrupted) break;
    }
    return !isInterrupted;
  } finally {
    stopListening?.();
    progress.clear();
  }
}
