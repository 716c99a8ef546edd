/** The entry of a thread that steps some of a run's routers. */
import { workerData } from "node:worker_threads";
import { loadBundle } from "../startup/bundle.js";
import type { RunWorkerData } from "./run-threads.js";

loadBundle(__dirname, require)[0].runInWorker(workerData as RunWorkerData);
