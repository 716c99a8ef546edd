/** What the engine's shortcuts save: a fresh copy for a later run, and streaming for long packets. */
import { aligned } from "../../support/index.js";
import { median, scratchFile, simulated, timed, verdict } from "./measure.js";

const LIBRARY = new URL("../../dist/index.js", import.meta.url).href;
const LOADS = [0.01, 0.04];

/** Through the library, one experiment is run first, and again after each of some others. */
export function laterRuns() {
  const script = scratchFile(
    "later.mjs",
    `import { run } from ${JSON.stringify(LIBRARY)};
    const [same, ...others] = JSON.parse(process.argv[2]);
    const seconds = [undefined, ...others].map((other) => {
      if (other) run(other);
      const start = performance.now();
      run(same);
      return (performance.now() - start) / 1000;
    });
    console.log(JSON.stringify(seconds));`,
  );
  const others = [
    null,
    { network: "torus:k=4", load: 0.1, cycles: 2000 },
    { network: "omega", core: "slotted", load: 0.2 },
  ];
  const experiments = [
    { network: "mesh:k=8", load: 0.3, routingDelay: 1, cycles: 200_000 },
    { network: "torus:k=12", load: 0.08, cycles: 100_000 },
    { network: "omega", core: "slotted", load: 0.3, cycles: 150_000 },
  ];
  return experiments.map((experiment) => {
    const args = [script, JSON.stringify([{ warmup: 1000, ...experiment }, ...others])];
    const rounds = [1, 2, 3].map(() => JSON.parse(timed(process.execPath, args).stdout));
    const [first, ...later] = rounds[0].map((_, at) => median(rounds.map((round) => round[at])));
    const ratio = Math.max(...later) / first;
    return `${experiment.network}: the first takes ${first.toFixed(2)} s, and a later one at most ${ratio.toFixed(2)}× that: ${verdict(ratio <= 1.1, "1.1×")}`;
  });
}

/** Long packets on a 16×16 mesh. Where links are seldom shared, most flits stream. */
export function streaming() {
  const rows = [64, 1024].map((flits) => {
    const times = LOADS.map((load) => {
      const window = ["--warmup", 0, "--cycles", Math.round(3e4 / load)];
      const args = ["mesh:k=16", "--routing-delay", 1, "--packet-flits", flits, "--load", load];
      return median([1, 2, 3].map(() => simulated([...args, ...window]).nanoseconds));
    });
    return [String(flits), ...times.map((time) => time.toFixed(1))];
  });
  return aligned([["Flits", ...LOADS.map((load) => `ns/flit-hop at ${load}`)], ...rows], [0, 1, 2]);
}
