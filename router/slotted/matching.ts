import { createDilatedMatching } from "./dilation.js";
import type { Heads, Matching } from "./heads.js";

const PARALLEL = { hasRandomInputs: true, hasRandomOutputs: true };

export const MATCHINGS = {
  /** Each head bids for its best candidate, and those that lose bid again. */
  rounds: () => undefined,
  /** In order of input, each head takes its lowest available port. */
  general: (heads) => createDilatedMatching(heads, {}),
  /** The same, with the outputs in a random order. */
  wave: (heads) => createDilatedMatching(heads, { hasRandomOutputs: true }),
  /** The inputs are in a random order too. */
  parallel: (heads) => createDilatedMatching(heads, PARALLEL),
  /** As `parallel`, at the smallest dilation that any of a router's heads asks for. */
  dynamic: (heads) => createDilatedMatching(heads, { ...PARALLEL, sharesDilation: true }),
} as const satisfies Record<string, (heads: Heads) => Matching | undefined>;

export type MatchingName = keyof typeof MATCHINGS;
