import { IntList } from "../../../support/index.js";
import { Choices } from "../states/choices.js";

export enum Shared {
  Draw,
  Occupancy,
  State,
}

/** The draws, occupancies and `.state` values that both programs get, whichever asks first. */
export class SharedValues {
  readonly choices = new Choices();
  /** Four numbers for each: its kind, which one of that kind, its bound, and its value. */
  private readonly known = new IntList();

  forget(): void {
    this.known.length = 0;
  }

  describe(firstOutput: number, stateNames: readonly string[]): string[] {
    return Array.from({ length: this.known.length / 4 }, (_, at) => {
      const [kind, which, bound, value] = this.known.items.subarray(4 * at, 4 * at + 4);
      return `${[`draw ${which + 1}, below ${bound},`, `OCC of port ${which - firstOutput}`, stateNames[which]][kind]} is ${value}`;
    });
  }

  /** `kind` is one of `Shared`, and `which` is the number of the draw, the output or the `.state` register. */
  get(kind: number, which: number, bound: number): number {
    const { known } = this;
    const { items, length } = known;
    for (let at = 0; at < length; at += 4) {
      if (items[at] === kind && items[at + 1] === which && items[at + 2] === (bound | 0))
        return items[at + 3];
    }
    const value = this.choices.choose(bound);
    for (const field of [kind, which, bound, value]) known.push(field);
    return value;
  }
}
