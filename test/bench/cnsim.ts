/** Flit-hops per second beside CNSim, of Feng, Wei, Xiang and Ma, on one thread. */
import { aligned, grouped } from "../../support/index.js";
import { median, scratchFile, simulated, verdict, watched } from "./measure.js";

/** It warms up for half as long as it measures. */
const CASES = [
  { k: 8, load: 0.3, cycles: 400_000 },
  { k: 16, load: 0.15, cycles: 100_000 },
  { k: 32, load: 0.07, cycles: 30_000 },
];
const [FLITS, ROUNDS, LEAST_SECONDS] = [4, 3, 3];

/** It goes on to ever higher loads, so it is stopped when it has reported the first. */
async function cnsim(binary, { k, load, cycles }) {
  const sections = {
    Network: {
      topology: "SingleChipMesh",
      scale: k,
      routing_algorithm: "XY",
      buffer_size: 8,
      vc_number: 4,
    },
    Workload: { traffic: "uniform", packet_length: FLITS },
    Simulation: { injection_increment: load, simulation_time: cycles, threads: 1 },
    Files: { output_file: "cnsim.csv", log_file: "cnsim.log" },
  };
  const lines = Object.entries(sections).flatMap(([name, settings]) => [
    `[${name}]`,
    ...Object.entries(settings).map(([key, value]) => `${key} = ${value}`),
  ]);
  const report = /Arrived:\s*(\d+)[^]*?Internal Hops: ([\d.]+) /;
  const file = scratchFile("mesh.ini", `${lines.join("\n")}\n`);
  const { seconds, stdout } = await watched(binary, [file], (text) => report.test(text));
  const [, arrived, hops] = report.exec(stdout) ?? [];
  if (!hops) throw new Error(`${binary} did not print CNSim's results:\n${stdout.slice(-500)}`);
  const flitHops = 1.5 * Number(arrived) * FLITS * (Number(hops) + 1);
  return { seconds, nanoseconds: (1e9 * seconds) / flitHops };
}

export async function besideCnsim() {
  const binary = process.env.CNSIM;
  if (!binary) return ["Set CNSIM to the path of a CNSim binary to compare with it."];
  const rows = [];
  for (const each of CASES) {
    const { k, load, cycles } = each;
    const flags = [
      "--load",
      load,
      "--routing-delay",
      1,
      "--warmup",
      cycles / 2,
      "--cycles",
      cycles,
    ];
    const [peers, owns] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      peers.push(await cnsim(binary, each));
      owns.push(simulated([`mesh:k=${k}`, ...flags]));
    }
    const [own, peer] = [owns, peers].map((runs) => median(runs.map((run) => run.nanoseconds)));
    const seconds = median(peers.map((run) => run.seconds));
    rows.push([
      `${k}×${k} at ${load}`,
      grouped(1.5 * cycles),
      own.toFixed(0),
      peer.toFixed(0),
      seconds.toFixed(1),
      `${(peer / own).toFixed(2)}×`,
      seconds < LEAST_SECONDS ? "too short to judge" : verdict(own < peer, "1×"),
    ]);
  }
  const heading = [
    "Mesh",
    "Cycles",
    "ns/flit-hop",
    "CNSim: ns/flit-hop",
    "Seconds",
    "Speed-up",
    "",
  ];
  return aligned([heading, ...rows], [1, 2, 3, 4, 5]);
}
