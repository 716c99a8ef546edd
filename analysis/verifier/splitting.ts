/**
 * Work that helpers can share. Its items, such as destinations, are cut into blocks. Anyone can turn a block into a
 * *part*, which is plain data, and the owner merges the parts in order. So who did a block changes nothing.
 *
 * The owner never waits. It does a block itself if the part has not come, and so a helper may be slow, or fail, or
 * vanish. An error that belongs to a block is met by the owner, in its turn.
 */

/** Long work yields how far it has come, so that its caller can show that, or give up. */
export interface Progress {
  readonly stage: string;
  readonly done: number;
  readonly total: number;
}

/** What a helper needs of the work. */
export interface Parts<Part = unknown> {
  /** The number of items. */
  readonly total: number;
  /** It yields now and then, and leaves the owner's result alone. */
  partOf(items: readonly number[]): Generator<void, Part>;
}

export interface Work<Part> extends Parts<Part> {
  readonly stage: string;
  /** Takes in the next block directly. It yields how many items are then done, in all. */
  add(items: readonly number[]): Generator<number, void>;
  /** Takes in the next block's part, to just the same effect. */
  merge(part: Part): void;
}

/** Where the owner and the helpers divide one piece of work. */
export interface Board {
  /** A helper's part, if it has come. No earlier block is needed any more. */
  collect(block: number): unknown;
  /** The first block that nobody has taken, unless there is none that is needed soon. */
  claim(): number | undefined;
  close(): void;
}

/** Offers work to helpers. `job` is plain data, from which they can make its `Parts`. */
export type Helpers<Job> = (job: Job, blocks: number) => Board;

/** Sums are grouped by block, so it depends on nothing but the number of items. */
const blockSize = (total: number): number => Math.min(16, Math.ceil(total / 64) || 1);

export function itemsOf(block: number, total: number): number[] {
  const size = blockSize(total);
  const first = block * size;
  return Array.from({ length: Math.min(size, total - first) }, (_, at) => first + at);
}

export function* inOrder<Part, Job>(
  work: Work<Part>,
  job: Job,
  helpers: Helpers<Job> | undefined,
): Generator<Progress, void> {
  const { stage, total } = work;
  const size = blockSize(total);
  const blocks = Math.ceil(total / size);
  const board = helpers?.(job, blocks);
  const early = new Map<number, Part>();
  let worksAhead = true;

  /** Works on later blocks while a helper is busy with this one. */
  function* partFor(block: number): Generator<Progress, Part | undefined> {
    for (;;) {
      const part = (board?.collect(block) as Part | undefined) ?? early.get(block);
      early.delete(block);
      const later = part === undefined && worksAhead ? board?.claim() : undefined;
      if (later === undefined || later === block) return part;
      try {
        const steps = work.partOf(itemsOf(later, total));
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
      const part = board && (yield* partFor(block));
      if (part === undefined) {
        for (const done of work.add(itemsOf(block, total))) yield { stage, done, total };
      } else {
        work.merge(part);
        yield { stage, done: Math.min(total, (block + 1) * size), total };
      }
    }
  } finally {
    board?.close();
  }
}
