/** Where the built files are. The bundle is told its folder as it is loaded. */
import { join } from "node:path";

/** The manual's generator and some tests import the commands' table from source, where there is no such folder. */
const folder = typeof __dirname === "string" ? __dirname : "";

export const installation = {
  /** The command itself. */
  command: join(folder, "flitwork.cjs"),
  bundle: join(folder, "cli.cjs"),
  figures: join(folder, "figures.cjs"),
  saved: join(folder, "saved"),
  runWorker: join(folder, "run-worker.cjs"),
  verifyWorker: join(folder, "verify-worker.cjs"),
  workbench: join(folder, "workbench"),
  worker: join(folder, "worker.cjs"),
};
