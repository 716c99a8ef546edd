/** For the searches that only some experiments need: one more look at the states of every destination, on one thread. */
import { headersRead } from "../../isa/index.js";
import type { Progress } from "./parallel.js";
import type { LoadedProgram, ProofOptions } from "./proof.js";
import { Explorer } from "./states/explorer.js";

/** Whether replies must be tried as well as requests. */
export function triesReplies({ image, topology }: LoadedProgram, options: ProofOptions): boolean {
  return !!(options.replies ?? topology.blueprint.roles) || headersRead(image, "reply");
}

/** An explorer for requests, and one for replies if they must be tried. Its index is its value of `reply`. */
export function explorersFor(program: LoadedProgram, options: ProofOptions): Explorer[] {
  const kinds = triesReplies(program, options) ? [0, 1] : [0];
  return kinds.map((reply) => new Explorer(program.image, program.topology, { ...options, reply }));
}

/** Calls `look` each time that an explorer holds another destination's states, until it returns true. */
export function* revisit(
  stage: string,
  explorers: readonly Explorer[],
  look: (explorer: Explorer, reply: number) => boolean,
): Generator<Progress, void> {
  const total = explorers[0].graph.terminals;
  for (let destination = 0; destination < total; destination++) {
    for (const [reply, explorer] of explorers.entries()) {
      explorer.explore(destination);
      if (look(explorer, reply)) return;
    }
    yield { stage, done: destination + 1, total };
  }
}
