/** One run on several threads. Where that cannot give the results of one thread, one thread does the run. */
import { Firmware, type ParallelContext, isMachine, runWorker } from "../../network/index.js";
import {
  ParallelRunAborted,
  type ThreadBarrier,
  dependsOnOrder,
  keepsNotes,
} from "../../router/index.js";
import { Arena, SharedArena, grouped } from "../../support/index.js";
import { loadProgram } from "../plan/firmware/load.js";
import type { RunOptions } from "../plan/firmware/loadable.js";
import { type Prepared, prepare } from "../plan/plan.js";
import { routerSettings } from "../plan/routers/settings.js";
import type { ExperimentInput } from "../schema/experiment.js";
import { type Recording, type Run, startPlan } from "./run.js";

/** With fewer inputs for each, threads would spend their time waiting for one another. */
const LEAST_INPUTS = 2048;

/** The worker threads. The caller provides them, since this folder cannot start any. */
export interface WorkerPool {
  /** How many, of those wanted, there is memory for. */
  room(wanted: number): number;
  /** The main thread's side of a barrier for `size` threads. */
  lead(size: number): ThreadBarrier;
  /** Makes each worker call `runAsWorker`. */
  start(experiment: ExperimentInput, buffers: SharedArrayBuffer[]): void;
  /** Ends the workers. Calling this twice is harmless. */
  dismiss(): void;
}

/** A feature of the run that only a single thread can simulate, if it has one. */
function findObstacle(
  { experiment, plan }: Prepared,
  options: RunOptions & Recording,
): string | undefined {
  const { router: settings, reconfiguring } = plan;
  const { details, hops, departures, arrivals, waveform } = options;
  const obstacles = {
    "the slotted core": settings.core === "slotted",
    "a switch with speedup, output queues or a scheduler": dependsOnOrder(settings),
    "kept classes, early occupancy or a priority for bids": keepsNotes(settings),
    "processors and memories": isMachine(plan.traffic.source),
    faults: experiment.faults.length > 0,
    "changes during the run": plan.changes.length > 0 || reconfiguring || settings.arbiterCommands,
    "a local processor that is a function": settings.processor,
    "details, a report or a recording":
      Boolean(details) || (hops ?? departures ?? arrivals ?? waveform),
  };
  return Object.entries(obstacles).find(([, isPresent]) => isPresent)?.[0];
}

/** Uses up to `jobs` threads, and tells `onNote` why if that is only one. */
export function startParallelRun(
  experiment: ExperimentInput,
  options: RunOptions & Recording,
  jobs: number,
  pool: WorkerPool,
): Run {
  const prepared = prepare(experiment, options);
  const alone = (reason: string, fresh = prepared): Run => {
    options.onNote?.(`this run uses one thread, ${reason}`);
    return startPlan(fresh, options);
  };
  const inputs = prepared.plan.firmware.topology.graph.inputPeer.length;
  const obstacle = findObstacle(prepared, options);
  if (obstacle) return alone(`as more cannot share one that has ${obstacle}`);
  if (inputs < 2 * LEAST_INPUTS)
    return alone(
      `as each needs ${grouped(LEAST_INPUTS)} of the routers' inputs, and there are ${grouped(inputs)}`,
    );
  const size = pool.room(Math.min(jobs, Math.floor(inputs / LEAST_INPUTS)));
  if (size < 2) return alone("as there is no memory for more");

  const arena = new SharedArena();
  let run = startPlan(prepared, options, { barrier: pool.lead(size), arena });
  pool.start(prepared.experiment, arena.buffers);

  function advance(cycles: number): boolean {
    try {
      return run.advance(cycles);
    } catch (error) {
      if (!(error instanceof ParallelRunAborted)) throw error;
      pool.dismiss();
      const reason = "and begins again: it has met a deadlock or a fault, or a thread has failed";
      run = alone(reason, prepare(experiment, options));
      return run.advance(cycles);
    }
  }

  return {
    get experiment() {
      return run.experiment;
    },
    cautions: run.cautions,
    get cycle() {
      return run.cycle;
    },
    advance,
    finish() {
      advance(Infinity);
      return run.finish();
    },
  };
}

/** Simulates one worker's share of the routers, until it is stopped by an exception. */
export function runAsWorker(experiment: ExperimentInput, parallel: ParallelContext): void {
  const main = loadProgram(experiment, {});
  const settings = routerSettings(experiment, [main]);
  runWorker(parallel, new Firmware(new Arena(), main.image, main.topology, settings), settings);
}
