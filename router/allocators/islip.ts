/**
 * McKeown, "The iSLIP scheduling algorithm for input-queued switches". Each output offers itself to
 * one requester, and each input accepts one offer. Pointers move only in the first iteration.
 */
import { type Allocator, type AllocatorOptions, NO_REQUEST, comesFirst } from "./allocator.js";

const MATCHED = -2;

export function islip(options: AllocatorOptions): Allocator {
  const { arena, requests, inputOf, outputOf, inputs, outputs, iterations } = options;
  const { items } = requests;
  const inputPointers = arena.ints(inputs);
  const requestPointers = arena.ints(inputs);
  const outputPointers = arena.ints(outputs);
  /** The request that each input or output has picked in this iteration, or `MATCHED` since an earlier one. */
  const accepted = new Int32Array(inputs).fill(NO_REQUEST);
  const offered = new Int32Array(outputs).fill(NO_REQUEST);

  function offer(start: number, end: number): void {
    for (let at = start; at < end; at++) {
      const request = items[at];
      const input = inputOf[request];
      const output = outputOf[request];
      const rival = offered[output];
      if (accepted[input] === MATCHED || rival === MATCHED) continue;
      const wins =
        rival === NO_REQUEST ||
        (inputOf[rival] === input
          ? comesFirst(request, rival, requestPointers[input])
          : comesFirst(input, inputOf[rival], outputPointers[output]));
      if (wins) offered[output] = request;
    }
  }

  function accept(start: number, end: number): void {
    for (let at = start; at < end; at++) {
      const request = items[at];
      const input = inputOf[request];
      const output = outputOf[request];
      if (offered[output] !== request) continue;
      offered[output] = NO_REQUEST;
      const rival = accepted[input];
      if (rival === NO_REQUEST || comesFirst(output, outputOf[rival], inputPointers[input]))
        accepted[input] = request;
    }
  }

  /** Moves the accepted requests to `start` and on, and returns the place after the last. */
  function match(start: number, end: number): number {
    let granted = start;
    for (let at = start; at < end; at++) {
      const request = items[at];
      const input = inputOf[request];
      if (accepted[input] !== request) continue;
      const output = outputOf[request];
      accepted[input] = offered[output] = MATCHED;
      items[at] = items[granted];
      items[granted++] = request;
      requestPointers[input] = request + 1;
      if (start > 0) continue;
      inputPointers[input] = output + 1;
      outputPointers[output] = input + 1;
    }
    return granted;
  }

  function allocate(): void {
    const count = requests.length;
    let granted = 0;
    for (let iteration = 0, before = -1; iteration < iterations && granted > before; iteration++) {
      before = granted;
      offer(granted, count);
      accept(granted, count);
      granted = match(granted, count);
    }
    for (let at = 0; at < granted; at++)
      accepted[inputOf[items[at]]] = offered[outputOf[items[at]]] = NO_REQUEST;
    requests.length = granted;
  }

  return { steps: [allocate] };
}
