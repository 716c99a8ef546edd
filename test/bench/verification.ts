import { availableParallelism } from "node:os";
import { aligned, grouped } from "../../support/index.js";
import { booksim } from "./booksim.js";
import { flitwork, measured, medians, verdict } from "./measure.js";

const CASES = [
  ["mesh:k=32", "mesh"],
  ["mesh:k=64", "mesh"],
  ["mesh:k=32", "mesh-adaptive"],
  ["torus:k=16", "torus-valiant"],
];

function besideBooksim(binary) {
  const onePeriod = { sim_type: "throughput", warmup_periods: 0, max_samples: 1 };
  const [peer, own] = medians(3, [
    () => booksim(binary, { k: 32, load: 0.07, period: 500 }, onePeriod),
    () => flitwork(["verify", "mesh:k=32", "--jobs", 1]),
  ]);
  return `32×32 mesh: verified in ${own.toFixed(2)} s; BookSim2 takes ${peer.toFixed(2)} s for 500 cycles at load 0.07: ${verdict(own < peer, "less time")}`;
}

/** Each is run once more, beside its run with one job. */
function onTwoJobs(runs) {
  if (availableParallelism() < 2) return ["Comparing one job with two needs two cores."];
  const rows = runs.map(({ network, program, seconds, stdout }) => {
    const two = measured(["verify", network, "--program", program, "--json", "--jobs", 2]);
    return [
      network,
      program,
      seconds.toFixed(2),
      two.seconds.toFixed(2),
      `${(seconds / two.seconds).toFixed(2)}×`,
      two.mebibytes.toFixed(0),
      verdict(two.stdout === stdout, "the same output"),
    ];
  });
  return aligned(
    [["Network", "Program", "One job (s)", "Two jobs (s)", "Ratio", "MiB", ""], ...rows],
    [2, 3, 4, 5],
  );
}

export function verification() {
  const runs = CASES.map(([network, program]) => {
    const run = measured(["verify", network, "--program", program, "--json", "--jobs", 1]);
    const { states } = JSON.parse(run.stdout);
    return { ...run, network, program, states, nanoseconds: (1e9 * run.seconds) / states };
  });
  const rows = runs.map(({ network, program, states, seconds, nanoseconds, mebibytes }) => [
    network,
    program,
    grouped(states),
    seconds.toFixed(2),
    nanoseconds.toFixed(0),
    mebibytes.toFixed(0),
    verdict(mebibytes < 1024, "1 GiB"),
  ]);
  const growth = runs[1].nanoseconds / runs[0].nanoseconds;
  return [
    ...aligned(
      [["Network", "Program", "States", "Seconds", "ns/state", "MiB", ""], ...rows],
      [2, 3, 4, 5],
    ),
    `Time per state, 64×64 over 32×32: ${growth.toFixed(2)}×: ${verdict(growth < 1.1, "1.1×")}`,
    ...onTwoJobs(runs.slice(1)),
    process.env.BOOKSIM
      ? besideBooksim(process.env.BOOKSIM)
      : "Set BOOKSIM to the path of a BookSim2 binary to compare with it.",
  ];
}
