/**
 * A task that worker threads can share. Its items, such as destinations, are cut into blocks. Any thread can turn a block into
 * a *part*, which is plain data, and the main thread merges the parts in order. So which thread did a block changes nothing.
 *
 * The main thread never waits. It computes any block whose part has not come, so a worker may be slow or may fail. An error
 * that belongs to a block is thrown by the main thread when it reaches that block.
 */
import { consecutive } from "../../support/index.js";

/** Long work yields how far it has come, so that its caller can show that, or give up. */
export interface Progress {
  readonly stage: string;
  readonly done: number;
  readonly total: number;
}

/** What a worker needs of the work. */
export interface PartMaker<Part = unknown> {
  /** The number of items. */
  readonly total: number;
  /** Computes a block's part, yielding now and then. It does not change the task's own result. */
  computePart(items: readonly number[]): Generator<void, Part>;
}

export interface ParallelTask<Part> extends PartMaker<Part> {
  readonly stage: string;
  /** Computes and adds the next block. It yields the total of items done. */
  add(items: readonly number[]): Generator<number, void>;
  /** Adds the next block's part, with the same effect as `add`. */
  merge(part: Part): void;
}

/** Where the main thread and the workers divide one piece of work. */
export interface BlockQueue {
  /** A worker's part, if it has come. No earlier block is needed any more. */
  collect(block: number): unknown;
  /** The first block that nobody has taken, unless there is none that is needed soon. */
  claim(): number | undefined;
  close(): void;
}

/** Offers work to workers. `job` is plain data, from which they can make its `PartMaker`. */
export type Workers<Job> = (job: Job, blocks: number) => BlockQueue;

/** Sums are grouped by block, so the size must depend only on the number of items. */
const blockSize = (total: number): number => Math.min(16, Math.ceil(total / 64) || 1);

export function itemsInBlock(block: number, total: number): number[] {
  const size = blockSize(total);
  const first = block * size;
  return consecutive(first, Math.min(size, total - first));
}

export function* inOrder<Part, Job>(
  task: ParallelTask<Part>,
  job: Job,
  workers: Workers<Job> | undefined,
): Generator<Progress, void> {
  const { stage, total } = task;
  const size = blockSize(total);
  const blocks = Math.ceil(total / size);
  const blockQueue = workers?.(job, blocks);
  const early = new Map<number, Part>();
  let worksAhead = true;

  /** Works on later blocks while a worker is busy with this one. */
  function* partFor(block: number): Generator<Progress, Part | undefined> {
    for (;;) {
      const part = (blockQueue?.collect(block) as Part | undefined) ?? early.get(block);
      early.delete(block);
      const later = part === undefined && worksAhead ? blockQueue?.claim() : undefined;
      if (later === undefined || later === block) return part;
      try {
        const steps = task.computePart(itemsInBlock(later, total));
        let step = steps.next();
        for (; !step.done; step = steps.next()) yield { stage, done: block * size, total };
        early.set(later, step.value);
      } catch {
        // It will be thrown again in that block's turn, unless an earlier block ends the work.
        worksAhead = false;
      }
    }
  }

  try {
    for (let block = 0; block < blocks; block++) {
      const part = blockQueue && (yield* partFor(block));
      if (part === undefined) {
        for (const done of task.add(itemsInBlock(block, total))) yield { stage, done, total };
      } else {
        task.merge(part);
        yield { stage, done: Math.min(total, (block + 1) * size), total };
      }
    }
  } finally {
    blockQueue?.close();
  }
}
