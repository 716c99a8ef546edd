/** The instructions that each router executes for a header, with all pairs of terminals alike. */
import { type Image, headersRead } from "../../isa/index.js";
import { withoutNoise } from "../../support/index.js";
import type { Topology } from "../../topology/index.js";
import { Explorer } from "./explorer.js";
import { Loads } from "./loads.js";
import { Ordering } from "./ordering.js";
import type { Progress, ProofOptions } from "./verifier.js";

/** Each is `null` where no packet comes. Where there are replies, they count as requests do. */
export interface RouterWork {
  readonly meanInstructions: number | null;
  readonly worstInstructions: number | null;
}

/** For a program that is proven to deliver. */
export function* workByRouter(
  image: Image,
  topology: Topology,
  options: ProofOptions,
): Generator<Progress, RouterWork[]> {
  const { routers, terminals, inputRouter } = topology.graph;
  const [visits, instructions, worst] = [0, 1, 2].map(() => new Float64Array(routers));
  const hasReplies = options.replies ?? topology.blueprint.roles ?? headersRead(image, "reply");
  for (const reply of hasReplies ? [0, 1] : [0]) {
    const explorer = new Explorer(image, topology, { ...options, reply });
    const ordering = new Ordering(explorer);
    const loads = new Loads(explorer, ordering, () => 1);
    for (let destination = 0; destination < terminals; destination++) {
      explorer.explore(destination);
      ordering.update();
      loads.add();
      const { states, stateCount } = explorer;
      for (let state = 0; state < stateCount; state++) {
        const router = inputRouter[explorer.inputOf(state)];
        visits[router] += loads.flowAt(state);
        instructions[router] += loads.flowAt(state) * states.meanInstructions[state];
        worst[router] = Math.max(worst[router], states.worstInstructions[state]);
      }
      yield { stage: "counting instructions", done: destination + 1, total: terminals };
    }
  }
  return Array.from(visits, (count, router) => ({
    meanInstructions: count > 0 ? withoutNoise(instructions[router] / count) : null,
    worstInstructions: worst[router] || null,
  }));
}
