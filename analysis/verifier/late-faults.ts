/**
 * What a fault does to the packets that are already on their way. A proof made after the fault knows only the states
 * that a new packet can reach, and a packet that set out earlier may be in any state of the network as it was then.
 */
import type { Outages } from "../../network/index.js";
import type { Progress } from "./parallel.js";
import type { LoadedProgram, ProofOptions } from "./proof.js";
import { explorersFor, revisit } from "./revisit.js";
import { findPathTo } from "./states/paths.js";
import { withinLimits } from "./withdrawn.js";

const STAGE = "following packets past faults";

export interface Stranded {
  readonly source: number;
  readonly destination: number;
  readonly router: number;
}

/** Which of `routers` some packet can be in. A search that meets a `limit` gives those found so far. */
export function* routersInUse(
  program: LoadedProgram,
  options: ProofOptions,
  routers: readonly number[],
): Generator<Progress, { used: number[]; limit?: string }> {
  const unused = new Set(routers);
  if (unused.size === 0) return { used: [] };
  const { limit } = yield* withinLimits(
    revisit(STAGE, explorersFor(program, options), (explorer) => {
      for (let state = 0; state < explorer.stateCount; state++)
        unused.delete(explorer.routerOf(state));
      return unused.size === 0;
    }),
  );
  return { used: routers.filter((router) => !unused.has(router)), limit };
}

/**
 * A packet that sets out under the options' outages, and is then offered only links that have failed in `later`.
 * The program must be proven under those options, and must not change its routes with the faults.
 */
export function* findStranded(
  program: LoadedProgram,
  options: ProofOptions,
  later: Outages,
): Generator<Progress, Stranded | undefined> {
  const explorers = explorersFor(program, options);
  let stuck: number | undefined;
  let found: Stranded | undefined;
  for (const explorer of explorers) {
    let hasWayOn = false;
    explorer.onCandidate = (state, rank, edge) => {
      hasWayOn = (rank > 0 && hasWayOn) || !later.outputs[explorer.edges.output[edge]];
      if (!hasWayOn && rank === explorer.firmware.decision[0] - 1) stuck ??= state;
    };
  }
  yield* revisit(STAGE, explorers, (explorer) => {
    if (stuck === undefined) return false;
    const { source } = findPathTo(explorer, stuck);
    found = { source, destination: explorer.destination, router: explorer.routerOf(stuck) };
    return true;
  });
  return found;
}
