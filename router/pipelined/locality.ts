/**
 * A network too large for the processor's caches is several times faster if its lanes are visited roughly in the order in
 * which they lie in memory. Only the list of those that are sending is sorted: the other lists are made from it.
 */
import type { Fabric, Step } from "./fabric.js";
import { dependsOnOrder } from "./options.js";

/** Below this, sorting costs more than it saves. */
const LEAST_LANES = 32_768;
/** Lanes that differ only in this many low bits keep their order. */
const BLOCK_BITS = 6;

export function createSorting({ lanes, sending, options }: Fabric): Step[] {
  if (lanes < LEAST_LANES || dependsOnOrder(options)) return [];
  const { items } = sending;
  const unsorted = new Int32Array(items.length);
  const starts = new Int32Array((lanes >> BLOCK_BITS) + 2);

  function sort(): void {
    const { length } = sending;
    // With few lanes at work, they are in the cache anyway, and going over the blocks would be most of the cycle.
    if (length < starts.length) return;
    starts.fill(0);
    for (let at = 0; at < length; at++) {
      const lane = (unsorted[at] = items[at]);
      starts[(lane >> BLOCK_BITS) + 1]++;
    }
    for (let block = 1; block < starts.length; block++) starts[block] += starts[block - 1];
    for (let at = 0; at < length; at++) {
      const lane = unsorted[at];
      items[starts[lane >> BLOCK_BITS]++] = lane;
    }
  }

  return [sort];
}
