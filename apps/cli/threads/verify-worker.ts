/** The entry of a thread that helps with a proof. */
import { workerData } from "node:worker_threads";
import { loadBundle } from "../startup/bundle.js";
import type { VerifyWorkerData } from "./verify-helper.js";

loadBundle("everyday", __dirname, require).verifyInWorker(workerData as VerifyWorkerData);
