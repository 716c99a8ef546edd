/**
 * Separable allocation, input first: each input picks one of its requests, then each output picks
 * one of the inputs that picked it. A round-robin pointer moves only when its pick is granted. See
 * Dally and Towles, "Principles and practices of interconnection networks", chapter 19.
 */
import type { Arena } from "../../support/index.js";
import { type Allocator, Grant, comesFirst } from "./allocator.js";

enum Input {
  Pointer,
  TagPointer,
  /** Where its pick is in `grants`, plus one; 0 for none. */
  Pick,
  Shift = 2,
}

enum Output {
  Pointer,
  Pick,
  Shift = 1,
}

export class SeparableAllocator implements Allocator {
  /** Holds the inputs' picks, until `allocate` keeps only the winners. */
  readonly grants: Int32Array;
  private readonly inputs: Int32Array;
  private readonly outputs: Int32Array;
  private end = 0;

  constructor(arena: Arena, inputs: number, outputs: number) {
    this.inputs = arena.ints(inputs << Input.Shift);
    this.outputs = arena.ints(outputs << Output.Shift);
    this.grants = new Int32Array(inputs * Grant.Width);
  }

  request(input: number, output: number, tag: number): void {
    const { inputs, grants } = this;
    const own = input << Input.Shift;
    let pick = inputs[own + Input.Pick] - 1;
    if (pick < 0) {
      pick = this.end;
      this.end = pick + Grant.Width;
      inputs[own + Input.Pick] = pick + 1;
      grants[pick + Grant.Input] = input;
    } else {
      const picked = grants[pick + Grant.Output];
      const wins =
        output === picked
          ? comesFirst(tag, grants[pick + Grant.Tag], inputs[own + Input.TagPointer])
          : comesFirst(output, picked, inputs[own + Input.Pointer]);
      if (!wins) return;
    }
    grants[pick + Grant.Output] = output;
    grants[pick + Grant.Tag] = tag;
  }

  allocate(): number {
    const { inputs, outputs, grants, end } = this;
    let kept = 0;
    for (let pick = 0; pick < end; pick += Grant.Width) {
      const input = grants[pick + Grant.Input];
      const output = grants[pick + Grant.Output];
      const own = output << Output.Shift;
      inputs[(input << Input.Shift) + Input.Pick] = 0;
      let place = outputs[own + Output.Pick] - 1;
      if (place < 0) {
        place = kept;
        kept += Grant.Width;
        outputs[own + Output.Pick] = place + 1;
      } else if (!comesFirst(input, grants[place + Grant.Input], outputs[own + Output.Pointer]))
        continue;
      grants[place + Grant.Input] = input;
      grants[place + Grant.Output] = output;
      grants[place + Grant.Tag] = grants[pick + Grant.Tag];
    }
    for (let grant = 0; grant < kept; grant += Grant.Width) {
      const input = grants[grant + Grant.Input];
      const output = grants[grant + Grant.Output];
      inputs[(input << Input.Shift) + Input.Pointer] = output + 1;
      inputs[(input << Input.Shift) + Input.TagPointer] = grants[grant + Grant.Tag] + 1;
      outputs[(output << Output.Shift) + Output.Pointer] = input + 1;
      outputs[(output << Output.Shift) + Output.Pick] = 0;
    }
    this.end = 0;
    return kept;
  }
}
