/**
 * Separable allocation, input first: each input picks one of its requests, then each output picks
 * one of the inputs that picked it. A round-robin pointer moves only when its pick is granted. See
 * Dally and Towles, "Principles and practices of interconnection networks", chapter 19.
 */
import { type Allocator, type AllocatorOptions, comesFirst } from "./allocator.js";

export function separable(options: AllocatorOptions): Allocator {
  const { arena, requests, inputOf, outputOf, inputs, outputs } = options;
  const { items } = requests;
  const inputPointers = arena.ints(inputs);
  const requestPointers = arena.ints(inputs);
  const outputPointers = arena.ints(outputs);
  /** By input or output: one more than the place of its pick in the list; 0 between allocations. */
  const inputPicks = new Int32Array(inputs);
  const outputPicks = new Int32Array(outputs);

  /** Requests that were not the first for their input, or their output. A branch to settle each as it came would often be mispredicted. */
  const rivals = new Int32Array(items.length);

  function pickAtInputs(): void {
    const count = requests.length;
    let kept = 0;
    for (let at = 0; at < count; at++) {
      const request = items[at];
      const input = inputOf[request];
      const pick = inputPicks[input];
      const isFirst = +(pick === 0);
      items[kept] = rivals[(at - kept) | 0] = request;
      kept = (kept + isFirst) | 0;
      inputPicks[input] = pick | (kept & (0 - isFirst));
    }
    requests.length = kept;
    for (let at = 0; at < count - kept; at++) {
      const request = rivals[at];
      const input = inputOf[request];
      const place = inputPicks[input] - 1;
      const pick = items[place];
      const output = outputOf[request];
      const wins =
        comesFirst(output, outputOf[pick], inputPointers[input]) |
        (+(output === outputOf[pick]) & comesFirst(request, pick, requestPointers[input]));
      items[place] = pick ^ ((pick ^ request) & (0 - wins));
    }
  }

  function pickAtOutputs(): void {
    const count = requests.length;
    let kept = 0;
    for (let at = 0; at < count; at++) {
      const request = items[at];
      const output = outputOf[request];
      const pick = outputPicks[output];
      const isFirst = +(pick === 0);
      inputPicks[inputOf[request]] = 0;
      items[kept] = rivals[(at - kept) | 0] = request;
      kept = (kept + isFirst) | 0;
      outputPicks[output] = pick | (kept & (0 - isFirst));
    }
    requests.length = kept;
    for (let at = 0; at < count - kept; at++) {
      const request = rivals[at];
      const output = outputOf[request];
      const place = outputPicks[output] - 1;
      const pick = items[place];
      const wins = comesFirst(inputOf[request], inputOf[pick], outputPointers[output]);
      items[place] = pick ^ ((pick ^ request) & (0 - wins));
    }
  }

  function movePointers(): void {
    const count = requests.length;
    for (let at = 0; at < count; at++) {
      const request = items[at];
      const input = inputOf[request];
      const output = outputOf[request];
      inputPointers[input] = output + 1;
      requestPointers[input] = request + 1;
      outputPointers[output] = input + 1;
      outputPicks[output] = 0;
    }
  }

  return { steps: [pickAtInputs, pickAtOutputs, movePointers] };
}

/** For inputs that make their own pick, by `firstChoice`, and so one request each. */
export function separableOutputs(options: AllocatorOptions): Allocator {
  const { arena, requests, inputOf, outputOf, inputs, outputs } = options;
  const { items } = requests;
  const firstChoice = arena.ints(inputs);
  const pointers = arena.ints(outputs);
  const picks = new Int32Array(outputs);

  function allocate(): void {
    const count = requests.length;
    let kept = 0;
    for (let at = 0; at < count; at++) {
      const request = items[at];
      const output = outputOf[request];
      const pick = picks[output];
      if (pick === 0) {
        items[kept++] = request;
        picks[output] = kept;
      } else if (comesFirst(inputOf[request], inputOf[items[pick - 1]], pointers[output]))
        items[pick - 1] = request;
    }
    for (let at = 0; at < kept; at++) {
      const input = inputOf[items[at]];
      const output = outputOf[items[at]];
      firstChoice[input] = output + 1;
      pointers[output] = input + 1;
      picks[output] = 0;
    }
    requests.length = kept;
  }

  return { steps: [allocate], firstChoice };
}
