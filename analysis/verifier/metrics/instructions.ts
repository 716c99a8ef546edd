/** The instructions that each router executes for a header, with all pairs of terminals alike. */
import { withoutNoise } from "../../../support/index.js";
import type { Progress } from "../parallel.js";
import type { LoadedProgram, ProofOptions } from "../proof.js";
import { explorersFor, revisit } from "../revisit.js";
import { Ordering } from "../states/ordering.js";
import { Loads } from "./loads.js";

/** Both are `null` where no packet comes. Replies count as requests do. */
export interface RouterInstructions {
  readonly meanInstructions: number | null;
  readonly worstInstructions: number | null;
}

/** The program must be proven to deliver. */
export function* instructionsByRouter(
  program: LoadedProgram,
  options: ProofOptions,
): Generator<Progress, RouterInstructions[]> {
  const { routers } = program.topology;
  const [visits, instructions, worst] = [0, 1, 2].map(() => new Float64Array(routers));
  for (const explorer of explorersFor(program, options)) {
    const ordering = new Ordering(explorer);
    const loads = new Loads(explorer, ordering, () => 1);
    yield* revisit("counting instructions", [explorer], ({ states, stateCount }) => {
      ordering.update();
      loads.add();
      for (let state = 0; state < stateCount; state++) {
        const router = explorer.routerOf(state);
        visits[router] += loads.flowAt(state);
        instructions[router] += loads.flowAt(state) * states.meanInstructions[state];
        worst[router] = Math.max(worst[router], states.worstInstructions[state]);
      }
      return false;
    });
  }
  return Array.from(visits, (count, router) => ({
    meanInstructions: count > 0 ? withoutNoise(instructions[router] / count) : null,
    worstInstructions: worst[router] || null,
  }));
}
