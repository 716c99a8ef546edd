/** Threads that help the main one with a proof. They start only once the proof has shown itself to be long. */
import {
  MessageChannel,
  type MessagePort,
  Worker,
  receiveMessageOnPort,
} from "node:worker_threads";
import type { BlockQueue, Progress } from "../../../analysis/index.js";
import type { VerifyJob } from "../../../commands/verify/jobs.js";
import type { VerifyResult } from "../../../commands/verify/verify-result.js";
import { type VerifyOptions, verifyWith } from "../../../commands/verify/verify.js";
import type { ExperimentInput } from "../../../experiments/index.js";
import { readFile } from "../host/files.js";
import { seconds } from "../host/progress.js";
import { installation } from "../startup/installation.js";
import { BlockCounters } from "./block-counters.js";
import { threadBudget } from "./thread-budget.js";
import type { BlockMessage, JobMessage, VerifyWorkerData } from "./verify-helper.js";

/** The main thread works alone for this long. Until then V8 is warming up, so its pace predicts little. */
const SECONDS_ALONE = 0.25;
/** A thread takes about this long to load the network and warm up, so it needs as much work. */
const SECONDS_PER_THREAD = 0.4;
/** A long series of short jobs is worth threads too. */
const MOST_SECONDS_ALONE = 2;
/** How many blocks, for each thread, may be done ahead of their turn. */
const LEAD = 16;

export function verifyOnThreads(
  jobs: number,
  experiment: ExperimentInput,
  options: VerifyOptions,
): VerifyResult {
  if (jobs === 1) return verifyWith(undefined, experiment, options);
  const files = new Map<string, string>();
  const readAndKeep = (path: string): string => {
    const text = files.get(path) ?? readFile(path);
    files.set(path, text);
    return text;
  };
  const threads = new VerifyPool(jobs, { experiment, files, memoryBytes: options.memoryBytes });
  const onProgress = (progress: Progress): void => {
    threads.startIfWorthwhile(progress);
    options.onProgress?.(progress);
  };
  try {
    return verifyWith(threads.offer, experiment, { ...options, readFile: readAndKeep, onProgress });
  } finally {
    threads.stop();
  }
}

class VerifyPool {
  private helpers: { readonly worker: Worker; readonly port: MessagePort }[] | undefined;
  private offers = 0;
  /** When the process holds more than this, no thread works ahead. */
  private mostBytes = Infinity;
  private firstOffer: number | undefined;
  /** The job that is under way, and when it began. */
  private open: { readonly offer: JobMessage; readonly start: number } | undefined;

  /** The main thread is one of the `jobs`. */
  constructor(
    private readonly jobs: number,
    private readonly workerData: Omit<VerifyWorkerData, "mostBytes" | "port">,
  ) {}

  readonly offer = (job: VerifyJob, blocks: number): BlockQueue => {
    const claims = new BlockCounters(blocks, LEAD * this.jobs);
    const offer = { id: this.offers++, job, blocks, lead: claims.lead, memory: claims.memory };
    const parts = new Map<number, unknown>();
    this.open = { offer, start: seconds() };
    this.firstOffer ??= this.open.start;
    this.send(offer);
    return {
      collect: (block) => {
        claims.needed = block;
        for (const answer of this.answers())
          if (answer.id === offer.id && answer.block >= block) parts.set(answer.block, answer.part);
        const part = parts.get(block);
        parts.delete(block);
        return part;
      },
      claim: () =>
        this.helpers && process.memoryUsage.rss() > this.mostBytes ? undefined : claims.claim(),
      close: () => {
        claims.needed = blocks;
        this.open = undefined;
      },
    };
  };

  startIfWorthwhile({ done, total }: Progress): void {
    if (this.helpers || !this.open) return;
    const { offer, start } = this.open;
    const now = seconds();
    const left = ((now - start) * (total - done)) / done;
    const spent = now - (this.firstOffer ?? now);
    if (spent < (left > 2 * SECONDS_PER_THREAD ? SECONDS_ALONE : MOST_SECONDS_ALONE)) return;
    this.start(Math.min(this.jobs, offer.blocks, Math.max(left, spent) / SECONDS_PER_THREAD));
    this.send(offer);
  }

  stop(): void {
    for (const { worker, port } of this.helpers ?? []) {
      port.close();
      void worker.terminate();
    }
  }

  private start(wanted: number): void {
    const { threads, mostBytes } = threadBudget(this.workerData.memoryBytes);
    this.mostBytes = mostBytes;
    this.helpers = [];
    try {
      while (this.helpers.length < Math.floor(Math.min(wanted, threads)) - 1) {
        const { port1: port, port2 } = new MessageChannel();
        const workerData: VerifyWorkerData = { ...this.workerData, mostBytes, port: port2 };
        const worker = new Worker(installation.verifyWorker, { workerData, transferList: [port2] });
        // The main thread does the blocks of one that fails, and meets any error that was not the thread's own.
        worker.on("error", () => {});
        this.helpers.push({ worker, port });
      }
    } catch {
      // The system allows no more threads, so these must do.
    }
  }

  private send(offer: JobMessage): void {
    for (const { port } of this.helpers ?? []) port.postMessage(offer);
  }

  private *answers(): Generator<BlockMessage> {
    for (const { port } of this.helpers ?? [])
      for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port))
        yield next.message as BlockMessage;
  }
}
