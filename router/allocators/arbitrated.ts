/** The allocators that have an arbiter at each output, with the user's choice of arbiter there. */
import type { Arbiter } from "../arbiters/arbiter.js";
import { LIMITS } from "../../support/index.js";
import { type Allocator, type AllocatorOptions, roundRobinRank } from "./allocator.js";
import type { AllocatorName } from "./catalogue.js";
import { SPECULATIVE, twoRounds } from "./rounds.js";

export const ARBITRATED: Partial<
  Record<AllocatorName, { readonly first: "inputs" | "outputs"; readonly iterates?: boolean }>
> = {
  separable: { first: "inputs" },
  "separable-output-first": { first: "outputs" },
  islip: { first: "outputs", iterates: true },
  select: { first: "outputs", iterates: true },
};

export interface Arbitration {
  readonly arbiter: Arbiter;
  /** The arbiter's numbers for a request's requester and resource. */
  readonly requesterOf: (request: number) => number;
  readonly resourceOf: (request: number) => number;
}

/** Inputs still take turns among their outputs, and then their lanes. As in iSLIP, only the first iteration moves anything. */
export function arbitrated(
  name: AllocatorName,
  options: AllocatorOptions,
  { arbiter: { rank, packetRank, granted }, requesterOf, resourceOf }: Arbitration,
): Allocator {
  const { arena, inputOf, outputOf, inputs, isSpeculative, ranks } = options;
  const { first = "inputs", iterates = false } = ARBITRATED[name] ?? {};
  const [nextOutput, nextRequester] = [arena.ints(inputs), arena.ints(inputs)];
  const speculationPenalty = (request: number): number =>
    isSpeculative?.[request] ? SPECULATIVE : 0;
  const allocate = twoRounds(options, {
    first,
    iterations: iterates ? options.iterations : 1,
    atInputs: (each) =>
      speculationPenalty(each) +
      (packetRank ? packetRank(requesterOf(each)) : 0) +
      (ranks ? ranks.atInputs[each] : 0),
    tiesAtInputs: (each) =>
      roundRobinRank(outputOf[each], nextOutput[inputOf[each]]) * LIMITS.vcsPerPort +
      (roundRobinRank(requesterOf(each), nextRequester[inputOf[each]]) % LIMITS.vcsPerPort),
    atOutputs: (each) => speculationPenalty(each) + rank(requesterOf(each), resourceOf(each)),
    tiesAtOutputs: requesterOf,
    granted(request) {
      nextOutput[inputOf[request]] = outputOf[request] + 1;
      nextRequester[inputOf[request]] = requesterOf(request) + 1;
      granted?.(requesterOf(request), resourceOf(request));
    },
  });
  return { steps: [allocate], ...(first === "inputs" && !ranks && { firstChoice: nextOutput }) };
}
