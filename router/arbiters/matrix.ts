/** Each resource has a priority matrix over its router's inputs. An input's virtual channels take turns at its place. */
import { LIMITS } from "../../support/index.js";
import type { Arbiter, ArbiterContext } from "./arbiter.js";
import { MATRIX_POLICIES, type MatrixOptions, type MatrixRule } from "./policies.js";
import { PriorityMatrix, matrixWords } from "./priority-matrix.js";

export const DEFAULT_MATRIX: MatrixOptions = { policy: "lrg", order: [] };

/** A resource's matrix is preceded by a word for each input's turn, if inputs have several lanes. */
const turnWords = (ports: number, vcs: number): number => (vcs > 1 ? ports : 0);

/** The bytes for one resource at a router with this many inputs, counting its entries in `sizes` and `starts`. */
export function matrixBytes(ports: number, vcs: number): number {
  return 4 * (matrixWords(ports) + turnWords(ports, vcs) + 2);
}

export function matrix(context: ArbiterContext): Arbiter {
  const { arena, resources, vcs, portsAt, portOf } = context;
  const { order, ...rule } = context.matrix ?? DEFAULT_MATRIX;
  const state = arena.keep<{ rule: MatrixRule }>({ rule });
  const sizes = new Int32Array(resources).map((_, resource) => portsAt(resource));
  let end = 0;
  const starts = new Uint32Array(resources).map((_, resource) => {
    const start = end + turnWords(sizes[resource], vcs);
    end = start + matrixWords(sizes[resource]);
    return start;
  });
  const words = arena.ints(end);
  const view = new PriorityMatrix(words);
  const matrixOf = (resource: number): PriorityMatrix => view.at(starts[resource], sizes[resource]);

  const firstOfSize = new Map<number, number>();
  sizes.forEach((size, resource) => {
    const first = firstOfSize.get(size);
    if (first !== undefined) words.copyWithin(starts[resource], first, first + matrixWords(size));
    else {
      matrixOf(resource).arrange(order);
      firstOfSize.set(size, starts[resource]);
    }
  });

  return {
    rank(lane, resource) {
      const port = portOf(lane);
      const turn = vcs > 1 ? (lane + vcs - words[starts[resource] - 1 - port]) % vcs : 0;
      return turn - matrixOf(resource).level(port) * LIMITS.vcsPerPort;
    },
    granted(lane, resource) {
      const port = portOf(lane);
      if (vcs > 1) words[starts[resource] - 1 - port] = (lane + 1) % vcs;
      MATRIX_POLICIES[state.rule.policy](matrixOf(resource), port, state.rule.reference);
    },
    obey(command) {
      if (command.kind === "policy") {
        state.rule = command;
        return;
      }
      sizes.forEach((size, resource) => {
        if (command.kind === "reverse") matrixOf(resource).reverse();
        else if (Math.max(...command.inputs) < size) matrixOf(resource).swap(...command.inputs);
      });
    },
  };
}
