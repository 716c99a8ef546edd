import { type ThreadBarrier, ParallelRunAborted } from "../../../router/index.js";

const [WAITING, ROUND, HAS_LEFT] = [0, 16, 17];
/** Most waits are shorter than the system takes to wake a thread, so each begins by spinning this many times. */
const SPINS = 30_000;
/** A thread that the system has ended cannot say so. Sleeps are counted, not timed, as the process may have been suspended. */
const [SLEEP_MILLISECONDS, MOST_SLEEPS] = [1000, 120];

/** Where the threads of one run wait for one another. */
export class Barrier implements ThreadBarrier {
  private readonly cells: Int32Array;

  constructor(
    readonly size: number,
    readonly rank: number,
    readonly memory = new SharedArrayBuffer(128),
  ) {
    this.cells = new Int32Array(memory);
  }

  wait(): void {
    const { cells } = this;
    const round = Atomics.load(cells, ROUND);
    if (Atomics.add(cells, WAITING, 1) === this.size - 1) {
      Atomics.store(cells, WAITING, 0);
      this.release();
    }
    for (let spins = 0; Atomics.load(cells, ROUND) === round; spins++) {
      if (Atomics.load(cells, HAS_LEFT)) break;
      if (spins >= SPINS) Atomics.wait(cells, ROUND, round, SLEEP_MILLISECONDS);
      if (spins >= SPINS + MOST_SLEEPS) this.leave();
    }
    if (Atomics.load(cells, HAS_LEFT)) throw new ParallelRunAborted();
  }

  /** Every `wait` throws from now on. */
  leave(): void {
    Atomics.store(this.cells, HAS_LEFT, 1);
    this.release();
  }

  private release(): void {
    Atomics.add(this.cells, ROUND, 1);
    Atomics.notify(this.cells, ROUND);
  }
}
