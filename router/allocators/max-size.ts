/**
 * A matching of the greatest size, by augmenting paths. Inputs choose in turn, from one that moves on with each
 * allocation, and prefer their lowest outputs. It is a bound on other allocators, and can starve a request.
 */
import { type Allocator, type AllocatorOptions, NO_REQUEST } from "./allocator.js";

/** An input's number is below this, so one float sorts by turn and holds the input too. */
const INPUTS = 2 ** 30;

export function maxSize(options: AllocatorOptions): Allocator {
  const { arena, requests, inputOf, outputOf, inputs, outputs, matrix, forEachWaiting } = options;
  const { items } = requests;
  const firstRow = arena.ints(matrix.routers);
  const movesOn = new Uint8Array(matrix.routers);
  const unset = (length: number): Int32Array => new Int32Array(length).fill(NO_REQUEST);
  // Each input's requests are a chain, lowest output first.
  const [firstRequest, nextRequest] = [unset(inputs), unset(items.length)];
  const [inputMatch, outputMatch] = [unset(inputs), unset(outputs)];
  /** The request by which the search came to each output. */
  const reachedBy = unset(outputs);
  const reached = new Int32Array(outputs);
  const order = new Float64Array(inputs);

  /** Chains the requests, puts their inputs in `order`, and says how many those are. */
  function gather(): number {
    let askers = 0;
    for (let at = requests.length - 1; at >= 0; at--) {
      const request = items[at];
      const input = inputOf[request];
      let before = NO_REQUEST;
      let after = firstRequest[input];
      if (after === NO_REQUEST) {
        const router = matrix.router(request);
        const rows = matrix.rows(router);
        order[askers++] = ((matrix.row(request) + rows - firstRow[router]) % rows) * INPUTS + input;
      }
      while (after !== NO_REQUEST && outputOf[after] < outputOf[request]) {
        before = after;
        after = nextRequest[after];
      }
      nextRequest[request] = after;
      if (before === NO_REQUEST) firstRequest[input] = request;
      else nextRequest[before] = request;
    }
    order.subarray(0, askers).sort();
    return askers;
  }

  /** Grants the path that ends at a free output, in place of the grants that lie along it. */
  function flip(last: number): void {
    for (let request = last; request !== NO_REQUEST;) {
      const displaced = inputMatch[inputOf[request]];
      inputMatch[inputOf[request]] = outputMatch[outputOf[request]] = request;
      request = displaced === NO_REQUEST ? NO_REQUEST : reachedBy[outputOf[displaced]];
    }
  }

  function takeFree(input: number): void {
    let request = firstRequest[input];
    while (request !== NO_REQUEST && outputMatch[outputOf[request]] !== NO_REQUEST)
      request = nextRequest[request];
    flip(request);
  }

  /**
   * Breadth first, from the unmatched inputs among those of `order` from `start` up to `end`. Says whether it found a path.
   * The outputs that a failed search reaches lead to no free one, so they stay marked.
   */
  function augment(start: number, end: number): boolean {
    let count = 0;
    for (let next = start - end; next < count; next++) {
      const input =
        next < 0 ? order[end + next] & (INPUTS - 1) : inputOf[outputMatch[reached[next]]];
      if (next < 0 && inputMatch[input] !== NO_REQUEST) continue;
      for (let each = firstRequest[input]; each !== NO_REQUEST; each = nextRequest[each]) {
        const output = outputOf[each];
        if (reachedBy[output] !== NO_REQUEST) continue;
        if (outputMatch[output] === NO_REQUEST) {
          flip(each);
          while (count > 0) reachedBy[reached[--count]] = NO_REQUEST;
          return true;
        }
        reachedBy[output] = each;
        reached[count++] = output;
      }
    }
    return false;
  }

  function match(): void {
    const askers = gather();
    for (let at = 0; at < askers; at++) takeFree(order[at] & (INPUTS - 1));
    if (forEachWaiting) while (augment(0, askers));
    else for (let at = 0; at < askers; at++) augment(at, at + 1);
    let granted = 0;
    for (let at = 0; at < askers; at++) {
      const input = order[at] & (INPUTS - 1);
      if (inputMatch[input] !== NO_REQUEST) items[granted++] = inputMatch[input];
      firstRequest[input] = inputMatch[input] = NO_REQUEST;
    }
    requests.length = granted;
  }

  const mark = (router: number): void => void (movesOn[router] = 1);

  function move(router: number): void {
    firstRow[router] = (firstRow[router] + movesOn[router]) % matrix.rows(router);
    movesOn[router] = 0;
  }

  function moveOn(): void {
    for (let at = 0; at < requests.length; at++)
      outputMatch[outputOf[items[at]]] = reachedBy[outputOf[items[at]]] = NO_REQUEST;
    for (const visit of [mark, move]) {
      if (forEachWaiting) forEachWaiting(visit);
      else for (let at = 0; at < requests.length; at++) visit(matrix.router(items[at]));
    }
  }

  return { steps: [match, moveOn] };
}
