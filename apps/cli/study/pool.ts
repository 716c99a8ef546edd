/** Runs several studies at once, on threads. */
import type { StudyResult } from "../../../studies/index.js";
import { ProgressLine } from "../host/progress.js";
import { ThreadPool, taskController } from "../threads/pool.js";
import { workersThatFit } from "../threads/thread-budget.js";

export async function runStudies(names: readonly string[], jobs: number): Promise<StudyResult[]> {
  const pool = new ThreadPool(workersThatFit(jobs));
  const controller = taskController();
  const progress = new ProgressLine();
  let done = 0;
  const show = (): void => progress.show("studies", done, names.length);
  const timer = setInterval(show, 1000);
  try {
    const runs = names.map((name) => pool.run(name, controller.signal).finally(() => done++));
    return await Promise.all(runs);
  } finally {
    clearInterval(timer);
    progress.clear();
    controller.abort();
  }
}
