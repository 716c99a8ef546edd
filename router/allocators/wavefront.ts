/**
 * Tamir and Chi, "Symmetric crossbar arbiters for VLSI communication switches". A wave crosses a router's request
 * matrix one diagonal at a time, and grants whatever is still free. It starts one diagonal further on each time.
 */
import type { Allocator, AllocatorOptions } from "./allocator.js";

/** A request's number is below this, so one float sorts by diagonal and holds the request too. */
const REQUESTS = 2 ** 30;

/** With `skips`, it starts on the diagonal after the first that had a grant, which is fairer where requests are few. */
export function wavefront(options: AllocatorOptions, skips = false): Allocator {
  const { arena, requests, inputOf, outputOf, matrix, isSpeculative, ranks } = options;
  const { items } = requests;
  const firstDiagonal = arena.ints(matrix.routers);
  const order = new Float64Array(items.length);
  const inputIsTaken = new Uint8Array(options.inputs);
  const outputIsTaken = new Uint8Array(options.outputs);
  const hasGranted = new Uint8Array(matrix.routers);
  const sideOf = (router: number): number => Math.max(matrix.rows(router), matrix.columns(router));

  function sort(): void {
    const count = requests.length;
    for (let at = 0; at < count; at++) {
      const request = items[at];
      const router = matrix.router(request);
      const side = sideOf(router);
      const wave =
        (matrix.row(request) + matrix.column(request) + side - firstDiagonal[router]) % side;
      // Speculative requests have a second wave.
      order[at] = (isSpeculative?.[request] ? side + wave : wave) * REQUESTS + request;
    }
    order.subarray(0, count).sort();
  }

  /** Each rank has a wave of its own. The sort is stable, so it keeps the diagonals in order. */
  function sortByRank({ atInputs, atOutputs }: NonNullable<typeof ranks>): void {
    const sorted = [...order.subarray(0, requests.length)].map((key) => key & (REQUESTS - 1));
    sorted.sort(
      (a, b) =>
        (isSpeculative ? isSpeculative[a] - isSpeculative[b] : 0) ||
        atOutputs[a] - atOutputs[b] ||
        atInputs[a] - atInputs[b],
    );
    order.set(sorted);
  }

  function grant(): void {
    const count = requests.length;
    let granted = 0;
    for (let at = 0; at < count; at++) {
      const request = order[at] & (REQUESTS - 1);
      if (inputIsTaken[inputOf[request]] || outputIsTaken[outputOf[request]]) continue;
      inputIsTaken[inputOf[request]] = outputIsTaken[outputOf[request]] = 1;
      hasGranted[matrix.router(request)] = 1;
      items[granted++] = request;
    }
    requests.length = granted;
  }

  /** A router's grants are in the order of their diagonals, so its first is the last that this visits. */
  function skip(): void {
    for (let at = requests.length - 1; at >= 0; at--)
      firstDiagonal[matrix.router(items[at])] = matrix.row(items[at]) + matrix.column(items[at]);
  }

  function moveOn(): void {
    for (let at = 0; at < requests.length; at++) {
      const router = matrix.router(items[at]);
      inputIsTaken[inputOf[items[at]]] = outputIsTaken[outputOf[items[at]]] = 0;
      firstDiagonal[router] = (firstDiagonal[router] + hasGranted[router]) % sideOf(router);
      hasGranted[router] = 0;
    }
  }

  return {
    steps: [
      sort,
      ...(ranks ? [() => sortByRank(ranks)] : []),
      grant,
      ...(skips ? [skip] : []),
      moveOn,
    ],
  };
}
