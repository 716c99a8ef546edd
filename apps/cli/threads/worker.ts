/** What threads run: a sweep's point, or a study by its name. */
import type { RunResult } from "../../../experiments/index.js";
import type { StudyResult } from "../../../studies/index.js";
import { loadBundle } from "../startup/bundle.js";
import type * as Everyday from "../everyday.js";
import type { Task } from "./pool.js";

/** A point that takes longer than this is worth a fresh copy of the code. */
const LONG_MILLISECONDS = 400;

let loaded: typeof Everyday | undefined;
let isFresh = true;

/** V8 makes its fastest code only for the first network that a copy of the code builds, but making that takes time. */
function runPoint(point: Exclude<Task, string>): RunResult {
  const start = performance.now();
  loaded ??= loadBundle("everyday", __dirname, require);
  try {
    return loaded.runPoint(point);
  } finally {
    if (performance.now() - start > LONG_MILLISECONDS / (isFresh ? 2 : 1)) loaded = undefined;
    isFresh = !loaded;
  }
}

export default function runTask(task: Task): RunResult | StudyResult {
  return typeof task === "string"
    ? loadBundle("cli", __dirname, require).study(task)
    : runPoint(task);
}
