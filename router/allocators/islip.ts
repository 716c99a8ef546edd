/**
 * McKeown, "The iSLIP scheduling algorithm for input-queued switches". Each output offers itself to
 * one requester, and each input accepts one offer. Pointers move only in the first iteration.
 */
import { type Arena, IntList } from "../../support/index.js";
import { type Allocator, Grant, comesFirst } from "./allocator.js";

/** What a side's pick holds when it is not one more than a request's index. */
const NONE = 0;
const MATCHED = -1;

export class IslipAllocator implements Allocator {
  readonly grants: Int32Array;
  private readonly requests = new IntList();
  private readonly inputPointers: Int32Array;
  private readonly tagPointers: Int32Array;
  private readonly outputPointers: Int32Array;
  private readonly accepted: Int32Array;
  private readonly offered: Int32Array;

  constructor(
    arena: Arena,
    inputs: number,
    outputs: number,
    private readonly iterations: number,
  ) {
    this.inputPointers = arena.ints(inputs);
    this.tagPointers = arena.ints(inputs);
    this.outputPointers = arena.ints(outputs);
    this.accepted = new Int32Array(inputs);
    this.offered = new Int32Array(outputs);
    this.grants = new Int32Array(inputs * Grant.Width);
  }

  request(input: number, output: number, tag: number): void {
    this.requests.push(input);
    this.requests.push(output);
    this.requests.push(tag);
  }

  allocate(): number {
    let end = 0;
    for (let iteration = 0, before = -1; iteration < this.iterations && end > before; iteration++) {
      before = end;
      this.offer();
      this.accept();
      end = this.match(end, iteration === 0);
    }
    for (let grant = 0; grant < end; grant += Grant.Width) {
      this.accepted[this.grants[grant + Grant.Input]] = NONE;
      this.offered[this.grants[grant + Grant.Output]] = NONE;
    }
    this.requests.length = 0;
    return end;
  }

  private offer(): void {
    const { items, length } = this.requests;
    const { offered, accepted } = this;
    for (let at = 0; at < length; at += Grant.Width) {
      const input = items[at + Grant.Input];
      const output = items[at + Grant.Output];
      if (accepted[input] === MATCHED || offered[output] === MATCHED) continue;
      const rival = offered[output] - 1;
      const wins =
        rival < 0 ||
        (items[rival + Grant.Input] === input
          ? comesFirst(items[at + Grant.Tag], items[rival + Grant.Tag], this.tagPointers[input])
          : comesFirst(input, items[rival + Grant.Input], this.outputPointers[output]));
      if (wins) offered[output] = at + 1;
    }
  }

  private accept(): void {
    const { items, length } = this.requests;
    const { offered, accepted } = this;
    for (let at = 0; at < length; at += Grant.Width) {
      const input = items[at + Grant.Input];
      const output = items[at + Grant.Output];
      if (offered[output] !== at + 1) continue;
      offered[output] = NONE;
      const rival = accepted[input] - 1;
      if (rival < 0 || comesFirst(output, items[rival + Grant.Output], this.inputPointers[input]))
        accepted[input] = at + 1;
    }
  }

  private match(start: number, movesPointers: boolean): number {
    const { items, length } = this.requests;
    let end = start;
    for (let at = 0; at < length; at += Grant.Width) {
      const input = items[at + Grant.Input];
      if (this.accepted[input] !== at + 1) continue;
      const output = items[at + Grant.Output];
      this.accepted[input] = this.offered[output] = MATCHED;
      for (let field = 0; field < 3; field++) this.grants[end++] = items[at + field];
      this.tagPointers[input] = items[at + Grant.Tag] + 1;
      if (!movesPointers) continue;
      this.inputPointers[input] = output + 1;
      this.outputPointers[output] = input + 1;
    }
    return end;
  }
}
