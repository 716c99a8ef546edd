/** How often each address has been executed. A basic block of any length is counted by two additions. */
export class ExecutionCounts {
  /** Each address's count, less that of the address before. */
  readonly differences: Float64Array;
  /** What each execution adds. */
  step = 1;

  constructor(words: number) {
    this.differences = new Float64Array(words + 1);
  }

  add(address: number): void {
    this.differences[address] += this.step;
    this.differences[address + 1] -= this.step;
  }

  /** Takes back what a run of compiled code has counted, by running it again. */
  takeBack(rerun: () => void): void {
    this.step = -1;
    rerun();
    this.step = 1;
  }

  byAddress(): Float64Array {
    let count = 0;
    return this.differences.slice(0, -1).map((difference) => (count += difference));
  }
}
