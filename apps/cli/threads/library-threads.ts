/** What the library's `sweep` loads under Node, to run its points on the command line's threads. */
import { availableParallelism } from "node:os";
import type { StartThreads } from "../../../experiments/index.js";
import { memoryLimit } from "../host/memory.js";
import { ThreadPool, taskController } from "./pool.js";
import { workersThatFit } from "./thread-budget.js";

/** By number of threads. Sweeps that run at the same time share the cores, and a later one finds its threads warm. */
const pools = new Map<number, ThreadPool>();

export const startThreads: StartThreads = ({ jobs, bytesEach, memoryBytes = Infinity }) => {
  const room = Math.min(memoryBytes, memoryLimit());
  const threads = workersThatFit(jobs ?? availableParallelism(), bytesEach, room);
  if (threads === 1) return undefined;
  const pool = pools.get(threads) ?? new ThreadPool(threads);
  pools.set(threads, pool);
  const controller = taskController();
  return {
    run: (experiment, options, work) => pool.run({ experiment, options }, controller.signal, work),
    stop: () => controller.abort(),
  };
};
