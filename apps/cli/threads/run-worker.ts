/** The entry of a thread that steps some of a run's routers. */
import { workerData } from "node:worker_threads";
import { loadBundle } from "../startup/bundle.js";
import type { RunWorkerData } from "./run-threads.js";

loadBundle("everyday", __dirname, require).runInWorker(workerData as RunWorkerData);
