/** The paper's three networks, with its figures for each depth of buffer. Throughput is in percent, and delay in cycles. */
import type { ExperimentInput } from "../../experiments/index.js";

export const DEPTHS = [0, 1, 2, 4, 8, 16, 32];

export interface Published {
  readonly origin: string;
  readonly model: readonly number[];
  readonly simulation: readonly number[];
  /** Where `model` is ours and not the paper's: the paper's own figures. */
  readonly printed?: readonly number[];
  /** To which the paper prints its figures. */
  readonly decimals: number;
}

export interface Case {
  /** For its experiments' files. */
  readonly name: string;
  readonly label: string;
  /** The one that has the paper's formulas for it. */
  readonly model: string;
  readonly throughput: Published;
  readonly delay?: Published;
  experiment(depth: number): ExperimentInput;
}

export const MIN: Case = {
  name: "min",
  label: "64×64 MIN",
  model: "switch-chain",
  experiment: (bufferFlits) => ({
    network: "omega:k=8,n=2",
    queues: "output",
    bufferFlits,
    load: 1,
    warmup: 2000,
    cycles: 50_000,
  }),
  throughput: {
    origin: "Table 1",
    decimals: 2,
    model: [49.59, 70.33, 79.21, 87.01, 92.58, 96.0, 97.92],
    simulation: [49.6, 70.24, 79.15, 86.88, 92.51, 95.95, 97.92],
  },
  delay: {
    origin: "Table 1",
    decimals: 3,
    model: [2, 2.975, 3.925, 5.785, 9.472, 16.825, 31.518],
    simulation: [2, 2.975, 3.923, 5.786, 9.483, 16.821, 31.38],
  },
};

function fatTree(
  load: number,
  throughput: Pick<Published, "model" | "simulation">,
  delay?: Published,
): Case {
  return {
    name: `fat-tree-load-${load}`,
    label: `FT(3, 3, 2) at load ${load}`,
    model: "switch-chain",
    experiment: (depth) => ({
      network: "generalized-fat-tree:h=3,a=3,b=2",
      traffic: "uniform-others",
      queues: "output",
      bufferDepths: `port < a ? ${depth} : 0`,
      selection: "random",
      load,
      warmup: 1000,
      cycles: 50_000,
    }),
    throughput: { origin: "Table 2", decimals: 2, ...throughput },
    delay,
  };
}

const treeDelay = (model: number[], simulation: number[], printed: number[]): Published => ({
  origin: "Table 3",
  model,
  simulation,
  printed,
  decimals: 3,
});

export const FAT_TREES = [
  fatTree(0.5, {
    model: [59.78, 82.0, 86.86, 88.35, 88.46, 88.46, 88.46],
    simulation: [59.59, 81.73, 86.68, 88.25, 88.53, 88.44, 88.34],
  }),
  fatTree(
    0.7,
    {
      model: [49.49, 69.45, 75.41, 78.57, 79.34, 79.36, 79.36],
      simulation: [49.43, 69.12, 75.19, 78.6, 79.27, 79.41, 79.26],
    },
    treeDelay(
      [3.89, 4.861, 5.403, 5.915, 6.144, 6.166, 6.166],
      [3.946, 4.881, 5.429, 5.965, 6.233, 6.277, 6.293],
      [4.406, 5.432, 6.139, 6.852, 7.18, 7.211, 7.212],
    ),
  ),
  fatTree(
    1,
    {
      model: [38.34, 53.96, 59.22, 62.73, 64.29, 64.63, 64.65],
      simulation: [38.36, 53.78, 59.02, 62.71, 64.1, 64.56, 64.84],
    },
    treeDelay(
      [3.734, 4.828, 5.565, 6.54, 7.495, 7.927, 7.966],
      [3.781, 4.86, 5.594, 6.584, 7.576, 8.036, 8.011],
      [4.311, 5.498, 6.487, 7.906, 9.37, 10.06, 10.12],
    ),
  ),
];

/** Ports 0 to 2 have loads of 0.8, 0.9 and 1. Only the third of each that goes to port 3 is sent, so that a run measures that output. */
export const ROUTER: Case = {
  name: "router",
  label: "4-port router",
  model: "output-queue",
  experiment: (bufferFlits) => ({
    network: "crossbar:k=4",
    traffic: { matrix: [0.8, 0.9, 1, 0].map((load) => [0, 0, 0, load]) },
    queues: "output",
    bufferFlits,
    load: 0.225,
    warmup: 1000,
    // A deep queue at a load of 0.9 changes slowly, and its mean needs a long run.
    cycles: bufferFlits < 16 ? 500_000 : 3_000_000,
  }),
  throughput: {
    origin: "Table 4",
    decimals: 2,
    model: [73.09, 87.78, 93.04, 97.07, 99.28, 99.94, 100],
    simulation: [73.22, 87.85, 93.16, 97.12, 99.28, 99.89, 100],
  },
  delay: {
    origin: "Table 4",
    decimals: 2,
    model: [1.0, 1.49, 1.9, 2.54, 3.35, 3.89, 3.99],
    simulation: [1.0, 1.49, 1.88, 2.53, 3.33, 3.84, 3.98],
  },
};

export const CASES = [MIN, ...FAT_TREES, ROUTER];
