/** What a thread of `verify` runs. It may end or throw at any point: the main thread then does its blocks. */
import type { MessagePort } from "node:worker_threads";
import { type PartMaker, itemsInBlock } from "../../../analysis/index.js";
import { type VerifyJob, verifyHelper } from "../../../commands/verify/jobs.js";
import type { ExperimentInput } from "../../../experiments/index.js";
import { InputError } from "../../../support/index.js";
import { isRegular, readPiece } from "../host/files.js";
import { BlockCounters } from "./block-counters.js";

export interface VerifyWorkerData {
  readonly experiment: ExperimentInput;
  /** The text of each file that the main thread read. A pipe cannot be read again, and a file may have changed. */
  readonly files: ReadonlyMap<string, string>;
  readonly memoryBytes: number | undefined;
  /** The thread leaves when the process holds more than this. */
  readonly mostBytes: number;
  readonly port: MessagePort;
}

export interface JobMessage extends Pick<BlockCounters, "blocks" | "lead" | "memory"> {
  readonly id: number;
  readonly job: VerifyJob;
}

export interface BlockMessage {
  /** The id of the job's message. */
  readonly id: number;
  readonly block: number;
  readonly part: unknown;
}

function unread(path: string): never {
  throw new InputError(`cannot read ${path} again`);
}

export function verifyInWorker(data: VerifyWorkerData): void {
  const { experiment, files, memoryBytes, mostBytes, port } = data;
  const partsOf = verifyHelper(experiment, {
    readFile: (path) => files.get(path) ?? unread(path),
    readPiece: (path, offset) => (isRegular(path) ? readPiece(path, offset) : unread(path)),
    memoryBytes,
  });
  port.on("message", ({ id, job, blocks, lead, memory }: JobMessage) => {
    const claims = new BlockCounters(blocks, lead, memory);
    let parts: PartMaker | undefined;
    for (let block = claims.waitAndClaim(); block !== undefined; block = claims.waitAndClaim()) {
      // In a thread, this ends only the thread.
      if (process.memoryUsage.rss() > mostBytes) process.exit();
      parts ??= partsOf(job);
      const steps = parts.computePart(itemsInBlock(block, parts.total));
      let step = steps.next();
      while (!step.done && claims.needed <= block) step = steps.next();
      if (step.done) port.postMessage({ id, block, part: step.value } satisfies BlockMessage);
    }
  });
}
