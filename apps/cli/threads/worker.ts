/** What threads run: a sweep's point, or a study by its name. */
import type { RunResult } from "../../../experiments/index.js";
import type { StudyResult } from "../../../studies/index.js";
import { once } from "../../../support/index.js";
import { loadBundle } from "../startup/bundle.js";
import type { Task } from "./pool.js";

const forPoints = once(() => loadBundle("everyday", __dirname, require));
const forStudies = once(() => loadBundle("cli", __dirname, require));

export default function runTask(task: Task): RunResult | StudyResult {
  return typeof task === "string" ? forStudies().study(task) : forPoints().runPoint(task);
}
