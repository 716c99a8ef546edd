/**
 * Steps through every outcome of a computation that makes choices, by running it again and again:
 *
 *     choices.restart();
 *     do compute(); while (choices.next());
 */
export class Choices {
  /** How many choices this run has made. Setting it back replays them. */
  depth = 0;
  /** While this is set, it makes each new choice, and `next` means nothing. */
  draw: ((bound: number) => number) | undefined = undefined;
  private length = 0;
  private readonly picked: number[] = [];
  private readonly bounds: number[] = [];

  restart(): void {
    this.depth = this.length = 0;
  }

  choose(bound: number): number {
    if (this.depth === this.length) {
      this.picked[this.length] = this.draw ? this.draw(bound) : 0;
      this.bounds[this.length++] = bound;
    }
    return this.picked[this.depth++];
  }

  /** The chance of this run's outcome, if each choice is uniform. */
  weight(): number {
    let outcomes = 1;
    for (let at = 0; at < this.depth; at++) outcomes *= this.bounds[at];
    return 1 / outcomes;
  }

  /** Moves on to the next outcome. Returns false after the last. */
  next(): boolean {
    let last = this.depth - 1;
    while (last >= 0 && ++this.picked[last] === this.bounds[last]) last--;
    this.length = last + 1;
    this.depth = 0;
    return last >= 0;
  }
}
