/** An input of a switch may have several requests for one output, and a request matrix has room for only one. */
import { type AllocatorFactory, NO_REQUEST, comesFirst } from "./allocator.js";

/** Gives the allocator only one such request. Those of the best rank take turns, and speculative requests come last. */
export function distinct(make: AllocatorFactory): AllocatorFactory {
  return (options) => {
    const { arena, requests, inputOf, outputOf, inputs, isSpeculative, turnAfter } = options;
    const ranks = options.ranks?.atInputs;
    const { items } = requests;
    const pointers = arena.ints(inputs);
    // The places in the list of each input's requests are a chain.
    const firstPlace = new Int32Array(inputs).fill(NO_REQUEST);
    const nextPlace = new Int32Array(items.length);

    function beats(request: number, rival: number): boolean {
      if (isSpeculative && isSpeculative[request] !== isSpeculative[rival])
        return isSpeculative[request] === 0;
      if (ranks && ranks[request] !== ranks[rival]) return ranks[request] < ranks[rival];
      return comesFirst(request, rival, pointers[inputOf[request]]) === 1;
    }

    function thin(): void {
      const count = requests.length;
      let kept = 0;
      for (let at = 0; at < count; at++) {
        const request = items[at];
        const input = inputOf[request];
        let place = firstPlace[input];
        while (place !== NO_REQUEST && outputOf[items[place]] !== outputOf[request])
          place = nextPlace[place];
        if (place === NO_REQUEST) {
          nextPlace[kept] = firstPlace[input];
          firstPlace[input] = kept;
          items[kept++] = request;
        } else if (beats(request, items[place])) items[place] = request;
      }
      for (let at = 0; at < kept; at++) firstPlace[inputOf[items[at]]] = NO_REQUEST;
      requests.length = kept;
    }

    function movePointers(): void {
      for (let at = 0; at < requests.length; at++) {
        const next = turnAfter ? turnAfter(items[at]) : items[at] + 1;
        if (next !== undefined) pointers[inputOf[items[at]]] = next;
      }
    }

    return { steps: [thin, ...make(options).steps, movePointers] };
  };
}
