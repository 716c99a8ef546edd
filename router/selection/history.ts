/** Selections by each output's past grants: LFU and LRU in Vaidya, Sivasubramaniam and Das, "LAPSES". */
import type { Selection, SelectionContext } from "./selection.js";

export function leastUsed({ arena, outputs }: SelectionContext): Selection {
  const grants = arena.floats(outputs);
  return {
    rank: (_, output) => grants[output],
    granted(output) {
      grants[output]++;
    },
  };
}

/** Outputs that were last granted in the same cycle tie, so the order of visits changes nothing. */
export function leastRecent({ arena, outputs }: SelectionContext): Selection {
  const grantedAt = arena.floats(outputs).fill(-1);
  return {
    rank: (_, output) => grantedAt[output],
    granted(output, now) {
      grantedAt[output] = now;
    },
  };
}
