/** The model, on the networks and traffic of the study. */
import {
  type BanyanBuffer,
  recogniseBanyan,
  listBuffers,
  steadyState,
} from "../../analysis/index.js";
import { createShares } from "../../network/index.js";
import { maxBy, mean, sum } from "../../support/index.js";
import { type Topology, createTopology } from "../../topology/index.js";
import { type Findings, byReference, check, inPaper } from "../study.js";

/** The paper's experiment: 64 terminals, of which the first is wanted with this probability. */
export const [STAGES, HOT] = [6, 0.035];

export interface Outcome {
  /** Packets per cycle to terminal 0, and to the mean of the others. */
  readonly hot: number;
  readonly other: number;
  readonly delay: number;
}

export const networkOf = (n: number): string => `generalized-cube:n=${n}`;

export function outcomeOf([hot, ...others]: readonly number[], delay: number): Outcome {
  return { hot, other: mean(others), delay };
}

/** `probabilities` are those of the first terminals. */
export function buffersFor(n: number, probabilities: readonly number[]): BanyanBuffer[] {
  const topology: Topology = createTopology(networkOf(n));
  const banyan = recogniseBanyan(topology.graph);
  if (typeof banyan === "string") throw new Error(banyan);
  const shares = createShares({ pattern: "distribution", probabilities }, topology, 1);
  const vector = Array.from({ length: topology.terminals }, (_, terminal) => shares(0, terminal));
  return listBuffers(banyan, topology.graph, vector);
}

export function modelled(buffers: readonly BanyanBuffer[], load: number): Outcome {
  const { throughputs, delay } = steadyState(buffers, load);
  return outcomeOf(throughputs, delay);
}

/** What must hold of the model, whatever the simulator does. */
export function* identityChecks(loads: readonly number[]): Findings {
  const buffers = buffersFor(STAGES, [HOT]);
  const ratio = (HOT * 63) / (1 - HOT);
  const ratios = loads.map((load) => modelled(buffers, load)).map(({ hot, other }) => hot / other);
  const spreads = loads.map((load) => {
    const { stageFlows, throughputs } = steadyState(buffers, load);
    const flows = [...stageFlows, sum(throughputs)];
    return Math.max(...flows) / Math.min(...flows) - 1;
  });
  const eight = [0.3, 0.1, 0.2, 0.05, 0.05, 0.1, 0.15, 0.05];
  yield check("Model: hot output over the mean of the others, at the worst load", {
    expected: ratio,
    measured: maxBy(ratios, (b) => Math.abs(b - ratio)),
    tolerance: 0.005 * ratio,
    origin: byReference("the ratio of their probabilities"),
  });
  yield check("Model, 8 terminals: the first last-stage switch's share upwards", {
    expected: eight[0] / (eight[0] + eight[1]),
    measured: buffersFor(3, eight).find(({ stage }) => stage === 2)?.upper,
    tolerance: 1e-12,
    origin: inPaper("the paper's example, A0 / (A0 + A1)"),
  });
  yield check("Model: greatest relative difference between the stages' flows", {
    expected: 0,
    measured: Math.max(...spreads),
    tolerance: 1e-6,
    origin: byReference("conservation of packets"),
  });
  yield check("Model: delay at a load of one in a million", {
    expected: STAGES,
    measured: modelled(buffers, 1e-6).delay,
    tolerance: 1e-4,
    origin: byReference("a cycle for each stage"),
  });
}
