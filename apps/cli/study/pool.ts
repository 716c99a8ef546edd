/** Runs several studies at once, on threads. */
import { Piscina } from "piscina";
import type { StudyResult } from "../../../studies/index.js";
import { ProgressLine } from "../host/progress.js";
import { installation } from "../startup/installation.js";
import { workersThatFit } from "../threads/thread-budget.js";

export async function runStudies(names: readonly string[], jobs: number): Promise<StudyResult[]> {
  const maxThreads = workersThatFit(jobs);
  const pool = new Piscina({ filename: installation.worker, minThreads: 0, maxThreads });
  const progress = new ProgressLine();
  let done = 0;
  const show = (): void => progress.show("studies", done, names.length);
  const timer = setInterval(show, 1000);
  try {
    const runs = names.map((name) => pool.run(name).finally(() => done++));
    return (await Promise.all(runs)) as StudyResult[];
  } finally {
    clearInterval(timer);
    progress.clear();
    await pool.destroy();
  }
}
