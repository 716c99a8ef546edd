/**
 * One switch allocator for the certain requests and another for the speculative ones, as in Peh and Dally, "A delay model and
 * speculative architecture for pipelined routers". A speculative grant stands only if it clashes with no certain one.
 */
import type { Allocator, AllocatorFactory, AllocatorOptions } from "./allocator.js";

/** With `masksByRequests`, a certain request for an output blocks a speculative grant of it, even if it is not granted. */
export function allocateApart(
  { isSpeculative, ...options }: AllocatorOptions,
  [forCertain, forSpeculative]: readonly AllocatorFactory[],
  masksByRequests: boolean,
): Allocator {
  const { requests, inputOf, outputOf } = options;
  const { items } = requests;
  const speculative = { items: new Int32Array(items.length), length: 0 };
  const [inputIsTaken, outputIsTaken] = [
    new Uint8Array(options.inputs),
    new Uint8Array(options.outputs),
  ];

  function divide(): void {
    const { length } = requests;
    requests.length = speculative.length = 0;
    inputIsTaken.fill(0);
    outputIsTaken.fill(0);
    for (let at = 0; at < length; at++) {
      const list = isSpeculative?.[items[at]] ? speculative : requests;
      if (list === requests && masksByRequests) outputIsTaken[outputOf[items[at]]] = 1;
      list.items[list.length++] = items[at];
    }
  }

  function merge(): void {
    for (let at = 0; at < requests.length; at++)
      inputIsTaken[inputOf[items[at]]] = outputIsTaken[outputOf[items[at]]] = 1;
    for (let at = 0; at < speculative.length; at++) {
      const request = speculative.items[at];
      if (!inputIsTaken[inputOf[request]] && !outputIsTaken[outputOf[request]])
        items[requests.length++] = request;
    }
  }

  const second = forSpeculative({ ...options, requests: speculative });
  return { steps: [divide, ...forCertain(options).steps, ...second.steps, merge] };
}
