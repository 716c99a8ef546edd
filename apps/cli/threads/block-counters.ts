const [CLAIMED, NEEDED] = [0, 1];

/** Who takes which block of a job, in memory that the threads share. */
export class BlockCounters {
  /** Blocks that have been taken, and the first that the main thread still needs. */
  private readonly counts: Int32Array;

  /** `lead` is how far ahead of the needed block a thread may work, which bounds the parts that wait in memory. */
  constructor(
    readonly blocks: number,
    readonly lead: number,
    readonly memory = new SharedArrayBuffer(8),
  ) {
    this.counts = new Int32Array(memory);
  }

  get needed(): number {
    return Atomics.load(this.counts, NEEDED);
  }

  set needed(block: number) {
    Atomics.store(this.counts, NEEDED, block);
    Atomics.notify(this.counts, NEEDED);
  }

  /** The next block, unless it is too far ahead. */
  claim(): number | undefined {
    for (;;) {
      const [claimed, needed] = [Atomics.load(this.counts, CLAIMED), this.needed];
      const block = Math.max(claimed, needed);
      if (block >= Math.min(this.blocks, needed + this.lead)) return undefined;
      if (Atomics.compareExchange(this.counts, CLAIMED, claimed, block + 1) === claimed)
        return block;
    }
  }

  /** For a helper: it waits for a block, and gives none once the job is over. */
  waitAndClaim(): number | undefined {
    for (let { needed } = this; needed < this.blocks; { needed } = this) {
      const block = this.claim();
      if (block !== undefined) return block;
      Atomics.wait(this.counts, NEEDED, needed);
    }
    return undefined;
  }
}
