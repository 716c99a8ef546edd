import { availableParallelism } from "node:os";
import { Arena, RandomStreams, aligned, grouped } from "../../support/index.js";
import { booksim } from "./booksim.js";
import { flitwork, measured, medians, verdict } from "./measure.js";

/** The reference is `--exact`, or else the `dist/flitwork.cjs` of another build. */
const { OLDER_FLITWORK, DRAW_SEED = "1" } = process.env;
/** Where the reference takes longer than this, sets must be ten times as fast. */
const LONG_SECONDS = 5;

const CASES = [
  ["mesh:k=64", "mesh"],
  ["mesh:k=40", "mesh-adaptive"],
  ["torus:k=16", "torus-valiant"],
  ["hypercube:n=12", "hypercube"],
  ["fat-tree:k=4,n=6", "fat-tree"],
  ["dragonfly:k=8", "dragonfly"],
];

/** A network with a range of sizes that take 5 to 30 s pair by pair, and its programs. */
const FAMILIES = [
  ["mesh:k=", 52, 72, ["mesh", "mesh-yx", "mesh-west-first", "mesh-odd-even"]],
  ["mesh:k=", 35, 45, ["mesh-adaptive", "mesh-congestion"]],
  ["torus:k=", 52, 72, ["torus", "booksim-torus-dim-order"]],
  ["torus:k=", 31, 39, ["torus-adaptive"]],
  ["torus:k=", 14, 17, ["torus-valiant"]],
  ["fat-tree:n=3,k=", 15, 18, ["fat-tree", "fat-tree-nca"]],
  ["dragonfly:k=", 6, 6, ["dragonfly"]],
];

function drawnCases() {
  const random = new RandomStreams(new Arena(), Number(DRAW_SEED), "setup", 1);
  return FAMILIES.map(([network, least, most, programs]) => [
    `${network}${least + random.below(0, most - least + 1)}`,
    programs[random.below(0, programs.length)],
  ]);
}

function proof(network, program, flags = [], options = {}) {
  const run = measured(
    ["verify", network, "--program", program, "--json", "--jobs", 1, ...flags],
    options,
  );
  return { ...run, result: JSON.parse(run.stdout) };
}

const reference = (network, program) =>
  OLDER_FLITWORK
    ? proof(network, program, [], { cli: OLDER_FLITWORK })
    : proof(network, program, ["--exact"]);

/** An estimate agrees if its interval, made twice as wide, has the true figure. */
function agree(found, { result: exact }) {
  const figuresOf = ({ passed, maxHops, meanHops, diameter, cost, throughput }) => ({
    passed: Number(passed),
    maxHops,
    meanHops,
    diameter,
    meanInstructions: cost.meanInstructions,
    bound: throughput.bound,
  });
  const figures = figuresOf(found);
  return Object.entries(figuresOf(exact)).every(([name, value]) => {
    const [low, high] = found.estimates?.[name] ?? [figures[name], figures[name]];
    return Math.abs(value - (low + high) / 2) <= high - low + 1e-9 * value;
  });
}

function compared([network, program]) {
  const slow = reference(network, program);
  const [fast] = [0, 1, 2]
    .map(() => proof(network, program))
    .sort((a, b) => a.seconds - b.seconds)
    .slice(1);
  const ratio = slow.seconds / fast.seconds;
  const sampled = Object.keys(fast.result.estimates ?? {}).some((name) => name !== "detour");
  const row = [
    network,
    program,
    grouped(fast.result.states),
    slow.seconds.toFixed(1),
    fast.seconds.toFixed(2),
    `${ratio.toFixed(0)}×`,
    fast.mebibytes.toFixed(0),
    sampled ? "sampled" : "exact",
    verdict(agree(fast.result, slow), "the same figures"),
    slow.seconds > LONG_SECONDS ? verdict(ratio >= 10, "10×") : "",
  ];
  return { row, slow };
}

function largestMesh(limit) {
  const { seconds, mebibytes } = proof("mesh:k=256", "mesh");
  return `256×256 mesh: ${seconds.toFixed(1)} s, ${verdict(seconds < limit, "the reference's time for 64×64")}; ${mebibytes.toFixed(0)} MiB, ${verdict(mebibytes < 1024, "1 GiB")}`;
}

function besideBooksim(binary) {
  const onePeriod = { sim_type: "throughput", warmup_periods: 0, max_samples: 1 };
  const [peer, own] = medians(3, [
    () => booksim(binary, { k: 32, load: 0.07, period: 500 }, onePeriod),
    () => flitwork(["verify", "mesh:k=32", "--jobs", 1]),
  ]);
  return `32×32 mesh: verified in ${own.toFixed(2)} s; BookSim2 takes ${peer.toFixed(2)} s for 500 cycles at load 0.07: ${verdict(own < peer, "less time")}`;
}

function onTwoJobs() {
  if (availableParallelism() < 2) return "Comparing one job with two needs two cores.";
  const [one, two] = [1, 2].map((jobs) =>
    measured(["verify", "mesh:k=56", "--exact", "--json", "--jobs", jobs]),
  );
  return `56×56 mesh, pair by pair: ${one.seconds.toFixed(1)} s with one job, and ${two.seconds.toFixed(1)} s with two: ${verdict(two.stdout === one.stdout, "the same output")}`;
}

export function verification() {
  const runs = [...CASES, ...drawnCases()].map(compared);
  const heading = [
    "Network",
    "Program",
    "States",
    "Reference (s)",
    "Sets (s)",
    "Ratio",
    "MiB",
    "Figures",
    "",
    "",
  ];
  return [
    `The reference is ${OLDER_FLITWORK ?? "--exact; set OLDER_FLITWORK to the flitwork.cjs of another build to use that"}. The last ${FAMILIES.length} cases are drawn with DRAW_SEED=${DRAW_SEED}.`,
    ...aligned([heading, ...runs.map(({ row }) => row)], [2, 3, 4, 5, 6]),
    largestMesh(runs[0].slow.seconds),
    onTwoJobs(),
    process.env.BOOKSIM
      ? besideBooksim(process.env.BOOKSIM)
      : "Set BOOKSIM to the path of a BookSim2 binary to compare with it.",
  ];
}
