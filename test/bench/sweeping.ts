import { fileURLToPath } from "node:url";
import { Arena, RandomStreams, upTo } from "../../support/index.js";
import { booksim } from "./booksim.js";
import { flitwork, medians, timed, verdict } from "./measure.js";

const { DRAW_SEED = "1" } = process.env;
const CURVE = ["sweep", "mesh", "--loads", "0.03:0.3:0.03", "--routing-delay", 1];

/** `sweepWith(jobs)` times one sweep. */
function onTwoCores(name, sweepWith, least) {
  const [one, two] = medians(3, [() => sweepWith(1), () => sweepWith(2)]);
  return `${name}: ${one.toFixed(2)} s with one job, and ${two.toFixed(2)} s with two; ${(one / two).toFixed(2)}×: ${verdict(one >= least * two, `${least}×`)}`;
}

function throughLibrary(jobs) {
  const spec = {
    curves: [{ label: "", experiments: [{ network: "mesh", routingDelay: 1, cycles: 400_000 }] }],
    loads: upTo(10).map((at) => 0.03 * (at + 1)),
  };
  const program = `import { sweep } from "flitwork"; await sweep(${JSON.stringify(spec)}, { jobs: ${jobs} });`;
  const root = fileURLToPath(new URL("../..", import.meta.url));
  const result = timed(process.execPath, ["--input-type=module", "-e", program], root);
  if (result.status !== 0) throw new Error(`the library's sweep failed:\n${result.stderr}`);
  return result;
}

/** A small network and then a large one, so that the points' order matters. */
function drawnSweep() {
  const random = new RandomStreams(new Arena(), Number(DRAW_SEED), "setup", 1);
  const networks = [`torus:k=${4 + random.below(0, 4)}`, `mesh:k=${12 + random.below(0, 5)}`];
  const words = ["sweep", ...networks, "--loads", "0.03:0.15:0.03", "--routing-delay", 1];
  return onTwoCores(
    `${networks.join(" and ")}, drawn with DRAW_SEED=${DRAW_SEED}`,
    (jobs) => flitwork([...words, "--cycles", 200_000, "--jobs", jobs]),
    1.7,
  );
}

export function sweeping() {
  const long = (jobs) => flitwork([...CURVE, "--cycles", 400_000, "--jobs", jobs]);
  const cores = [
    onTwoCores("Ten points of 400,000 cycles", long, 1.7),
    onTwoCores("The same through the library", throughLibrary, 1.6),
    drawnSweep(),
  ];
  const binary = process.env.BOOKSIM;
  if (!binary)
    return [...cores, "Set BOOKSIM to the path of a BookSim2 binary to compare with it."];
  const [peer, own] = medians(5, [
    () => booksim(binary, { k: 8, load: 0.3, period: 3000 }),
    () => flitwork([...CURVE, "--warmup", 3000, "--cycles", 9000]),
  ]);
  return [
    ...cores,
    `Ten points of 12,000 cycles: ${own.toFixed(2)} s; BookSim2's one at load 0.3: ${peer.toFixed(2)} s: ${verdict(own < peer, "less time")}`,
  ];
}
