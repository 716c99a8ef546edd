/**
 * Where dropped packets are retried, packets can go on dropping one another with none arriving. That needs a cycle
 * among the things that they contend for. Without one, take the last thing in their order that is taken again and
 * again: a packet that has it finds all later ones free, and so arrives.
 *
 * Classes share one queue in such a router, so a dateline breaks no cycle.
 */
import { upTo } from "../../../support/index.js";
import { type CycleStep, cycleSteps } from "../deadlock/deadlock.js";
import { DependencyGraph } from "../deadlock/dependencies.js";
import type { Progress } from "../parallel.js";
import { revisit } from "../revisit.js";
import type { Explorer } from "../states/explorer.js";
import { shortestPath } from "../states/paths.js";
import { NO_STATE } from "../states/state-graph.js";

/** `dropsAtBus` has a 1 for each router that drops a packet while another has its bus. */
export function* findLivelock(
  explorers: readonly Explorer[],
  dropsAtBus: Uint8Array,
): Generator<Progress, CycleStep[] | undefined> {
  const { inputRouter, firstInput } = explorers[0].graph;
  /** A link is known by its input. A bus and all the links into it count as one, since those lead nowhere else. */
  const resourceOf = (explorer: Explorer, state: number): number => {
    const input = explorer.inputOf(state);
    return dropsAtBus[inputRouter[input]] ? firstInput[inputRouter[input]] : input;
  };
  const dependencies = new DependencyGraph(inputRouter.length);
  yield* revisit("looking for a livelock", explorers, (explorer, reply) => {
    const { states, edges, destination } = explorer;
    for (let state = 0; state < explorer.stateCount; state++) {
      const from = resourceOf(explorer, state);
      for (let edge = states.firstEdge[state]; edge < states.firstEdge[state + 1]; edge++) {
        if (edges.target[edge] === NO_STATE) continue;
        const to = resourceOf(explorer, edges.target[edge]);
        dependencies.add(from, to, 2 * destination + reply, states.depth[state]);
      }
    }
    // One cycle is enough. Looking after 1, 2, 4, … destinations costs little where there is none.
    const explored = destination + 1;
    return (explored & destination) === 0 && !!dependencies.shortestCycle();
  });
  return dependencies.shortestCycle()?.flatMap(({ from, to, destination: cause }) => {
    const [destination, reply] = [cause >> 1, cause & 1];
    const explorer = explorers[reply];
    explorer.explore(destination);
    const holders = upTo(explorer.stateCount).filter((at) => resourceOf(explorer, at) === from);
    const isAskedFor = (state: number): boolean => resourceOf(explorer, state) === to;
    const move = shortestPath(explorer, holders, isAskedFor, () => false, true);
    return cycleSteps(explorer, move, reply);
  });
}
