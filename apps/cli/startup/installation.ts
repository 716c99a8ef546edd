/** Where the built files are. The bundle is told its folder as it is loaded. */
import { join } from "node:path";

export const installation = {
  /** The command itself. */
  command: join(__dirname, "flitwork.cjs"),
  bundle: join(__dirname, "cli.cjs"),
  figures: join(__dirname, "figures.cjs"),
  parses: join(__dirname, "parses"),
  runWorker: join(__dirname, "run-worker.cjs"),
  verifyWorker: join(__dirname, "verify-worker.cjs"),
  workbench: join(__dirname, "workbench"),
  worker: join(__dirname, "worker.cjs"),
};
