/**
 * Separable allocation, input first: each input picks one of its requests, then each output picks
 * one of the inputs that picked it. A round-robin pointer moves only when its pick is granted. See
 * Dally and Towles, "Principles and practices of interconnection networks", chapter 19.
 */
import { pinnedInts } from "../../support/index.js";
import { type Allocator, type AllocatorOptions, comesFirst } from "./allocator.js";

export function separable(options: AllocatorOptions): Allocator {
  const { arena, requests, inputOf, outputOf, inputs, outputs } = options;
  const { items } = requests;
  const inputPointers = arena.ints(inputs);
  const requestPointers = arena.ints(inputs);
  const outputPointers = arena.ints(outputs);
  /**
   * By input or output: the place of its pick in the list, counted from `epoch.start`. Each allocation starts past the places
   * of the last, so these need no clearing.
   */
  const inputPicks = pinnedInts(inputs);
  const outputPicks = pinnedInts(outputs);
  const epoch = { start: 1 };
  const lastEpoch = Math.min(64 * items.length, 2 ** 29);

  /** Requests that were not the first for their input, or their output. A branch to settle each as it came would often be mispredicted. */
  const rivals = pinnedInts(items.length);

  function pickAtInputs(): void {
    const { start } = epoch;
    const count = requests.length;
    let picked = 0;
    for (let at = 0; at < count; at++) {
      const request = items[at];
      const input = inputOf[request];
      const pick = inputPicks[input];
      const ifFirst = (pick - start) >> 31;
      items[picked] = rivals[(at - picked) | 0] = request;
      inputPicks[input] = pick ^ ((pick ^ (start + picked)) & ifFirst);
      picked = (picked - ifFirst) | 0;
    }
    requests.length = picked;
    for (let at = 0; at < ((count - picked) | 0); at++) {
      const request = rivals[at];
      const input = inputOf[request];
      const place = (inputPicks[input] - start) | 0;
      const pick = items[place];
      const output = outputOf[request];
      const wins =
        comesFirst(output, outputOf[pick], inputPointers[input]) |
        (+(output === outputOf[pick]) & comesFirst(request, pick, requestPointers[input]));
      items[place] = pick ^ ((pick ^ request) & (0 - wins));
    }
  }

  function pickAtOutputs(): void {
    const { start } = epoch;
    const picked = requests.length;
    let granted = 0;
    for (let at = 0; at < picked; at++) {
      const request = items[at];
      const output = outputOf[request];
      const pick = outputPicks[output];
      const ifFirst = (pick - start) >> 31;
      items[granted] = rivals[(at - granted) | 0] = request;
      outputPicks[output] = pick ^ ((pick ^ (start + granted)) & ifFirst);
      granted = (granted - ifFirst) | 0;
    }
    requests.length = granted;
    epoch.start = start + picked;
    for (let at = 0; at < ((picked - granted) | 0); at++) {
      const request = rivals[at];
      const output = outputOf[request];
      const place = (outputPicks[output] - start) | 0;
      const pick = items[place];
      const wins = comesFirst(inputOf[request], inputOf[pick], outputPointers[output]);
      items[place] = pick ^ ((pick ^ request) & (0 - wins));
    }
  }

  function movePointers(): void {
    if (epoch.start > lastEpoch) restartEpochs();
    const granted = requests.length;
    for (let at = 0; at < granted; at++) {
      const request = items[at];
      const input = inputOf[request];
      const output = outputOf[request];
      inputPointers[input] = output + 1;
      requestPointers[input] = request + 1;
      outputPointers[output] = input + 1;
    }
  }

  function restartEpochs(): void {
    for (const picks of [inputPicks, outputPicks]) picks.fill(0);
    epoch.start = 1;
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
