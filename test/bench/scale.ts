/** The time for each flit and hop under other firmware, on very large networks, and on nearly idle ones. */
import { aligned, grouped } from "../../support/index.js";
import { flitwork, median, medians, scratchFile, simulated, verdict } from "./measure.js";

const WIRED = ["--routing-delay", 1];

/** At half the load that the handlers allow, beside dimension order with a fixed delay at the same load. */
export function firmware() {
  const cases = [8, 16].flatMap((k) => [
    [k, "mesh", 1.3],
    [k, "mesh-adaptive", 1.6],
  ]);
  const rows = cases.map(([k, program, target]) => {
    const network = `mesh:k=${k}`;
    const { throughput } = JSON.parse(
      flitwork(["verify", network, "--program", program, "--json"]).stdout,
    );
    const load = (throughput.handlerBound / 2).toFixed(3);
    const common = [network, "--load", load, "--cycles", Math.round(3e7 / (load * k ** 3))];
    const rounds = Array.from({ length: 5 }, () =>
      [["--program", program], WIRED].map((flags) => simulated([...common, ...flags]).nanoseconds),
    );
    const [own, wired] = [0, 1].map((at) => median(rounds.map((round) => round[at])));
    const ratio = own / wired;
    return [
      `${program} on ${k}×${k} at ${load}`,
      own.toFixed(0),
      wired.toFixed(0),
      `${ratio.toFixed(2)}×`,
      verdict(ratio <= target, `${target}×`),
    ];
  });
  return aligned([["Firmware", "ns/flit-hop", "Fixed delay", "Ratio", ""], ...rows], [1, 2, 3]);
}

export function large() {
  const run = (network, load, warmup, cycles) =>
    simulated([network, ...WIRED, "--load", load, "--warmup", warmup, "--cycles", cycles]);
  const small = () => run("mesh:k=16", 0.15, 25_000, 75_000).nanoseconds;
  const before = small();
  const mesh = run("mesh:k=256", 0.009, 1500, 500);
  const usual = median([before, small(), small()]);
  const cube = run("hypercube:n=16", 0.1, 150, 150);
  const line = (name, { cycles, seconds, nanoseconds, mebibytes }) =>
    `${name}: ${grouped(cycles)} cycles in ${seconds.toFixed(1)} s, ${nanoseconds.toFixed(0)} ns/flit-hop, ${mebibytes.toFixed(0)} MiB: ${verdict(mebibytes < 2048, "2 GiB")}`;
  const ratio = mesh.nanoseconds / usual;
  return [
    line("256×256 mesh at 0.009", mesh),
    `16×16 mesh at 0.15: ${usual.toFixed(0)} ns/flit-hop; the large one takes ${ratio.toFixed(2)}×: ${verdict(ratio <= 3, "3×")}`,
    line("65,536-node hypercube at 0.1", cube),
  ];
}

/** The same packets, each alone in the network and bound for its neighbour, among ever more routers and cycles. */
export function idle() {
  const packets = 200_000;
  const cases = [
    [8, 50],
    [8, 4000],
    [64, 50],
    [64, 4000],
  ];
  const actions = cases.map(([k, gap]) => {
    const rows = Array.from({ length: packets }, (_, at) => {
      const source = (at * 997) % k ** 2;
      return `${at * gap},${source},${source ^ 1},4\n`;
    });
    const trace = scratchFile(`sparse-${k}-${gap}.csv`, rows.join(""));
    return () => flitwork(["run", `mesh:k=${k}`, ...WIRED, "--trace-file", trace, "--json"]);
  });
  const seconds = medians(3, actions);
  const ratio = Math.max(...seconds) / seconds[0];
  return [
    ...cases.map(
      ([k, gap], at) =>
        `${grouped(packets)} packets, ${grouped(gap)} cycles apart, on ${k}×${k}: ${seconds[at].toFixed(2)} s`,
    ),
    `5,120 times the routers × cycles take ${ratio.toFixed(2)}× as long at most: ${verdict(ratio <= 2, "2×")}`,
  ];
}

export function threads() {
  const args = ["mesh:k=128", ...WIRED, "--load", 0.018, "--warmup", 1000, "--cycles", 1000];
  const rounds = Array.from({ length: 3 }, () =>
    [1, 2].map((jobs) => flitwork(["run", ...args, "--json", "--jobs", jobs])),
  );
  const [one, two] = [0, 1].map((at) => median(rounds.map((round) => round[at].seconds)));
  const isSame = rounds.flat().every(({ stdout }) => stdout === rounds[0][0].stdout);
  return [
    `128×128 mesh at 0.018: ${one.toFixed(1)} s on one thread, and ${two.toFixed(1)} s on two; ${(one / two).toFixed(2)}×: ${verdict(one >= 1.5 * two, "1.5×")}`,
    verdict(isSame, "the same output"),
  ];
}
