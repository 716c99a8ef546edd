/** Flit-hops per second beside CNSim, of Feng, Wei, Xiang and Ma, on one thread. */
import { Arena, RandomStreams, aligned, grouped, upTo } from "../../support/index.js";
import { median, scratchFile, simulated, verdict, watched } from "./measure.js";

const { DRAW_SEED = "1" } = process.env;
const [ROUNDS, DRAWS] = [3, 4];
/** Enough for CNSim to take several seconds. A packet's head costs it as much as about five other flits. */
const FLIT_HOPS = 1.5e8;

/** The routers along a side, the flits in a packet, and the load as a share of what the mesh's middle links could carry. */
function cases() {
  const random = new RandomStreams(new Arena(), Number(DRAW_SEED), "setup", 1);
  const drawn = upTo(DRAWS).map(() => [
    6 + random.below(0, 27),
    2 ** random.below(0, 7),
    0.2 + 0.3 * random.fraction(0),
  ]);
  const given = [
    [6, 4],
    [12, 4],
    [24, 4],
    [32, 4],
    [16, 1],
    [10, 16],
    [16, 64],
  ];
  return [...given, ...drawn].map(([k, flits, share = 0.5]) => {
    const load = Number(((4 * share) / k).toFixed(3));
    const flitHops = (FLIT_HOPS * flits) / (flits + 5);
    // It warms up for half as long as it measures.
    const cycles = 2 * Math.round(flitHops / (3 * load * k * k * ((2 * k) / 3 + 1)));
    return { k, flits, load, cycles };
  });
}

/** It goes on to ever higher loads, so it is stopped when it has reported the first. */
async function cnsim(binary, { k, flits, load, cycles }) {
  const sections = {
    Network: {
      topology: "SingleChipMesh",
      scale: k,
      routing_algorithm: "XY",
      // It reserves room for whole packets.
      buffer_size: Math.max(8, 2 * flits),
      vc_number: 4,
    },
    Workload: { traffic: "uniform", packet_length: flits },
    Simulation: {
      injection_increment: load,
      simulation_time: cycles,
      threads: 1,
      timeout_threshold: 100_000,
    },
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
  const flitHops = 1.5 * Number(arrived) * flits * (Number(hops) + 1);
  return { seconds, nanoseconds: (1e9 * seconds) / flitHops };
}

export async function besideCnsim() {
  const binary = process.env.CNSIM;
  if (!binary) return ["Set CNSIM to the path of a CNSim binary to compare with it."];
  const rows = [];
  for (const each of cases()) {
    const { k, flits, load, cycles } = each;
    const flags = [
      "--load",
      load,
      "--packet-flits",
      flits,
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
      String(flits),
      grouped(1.5 * cycles),
      own.toFixed(0),
      peer.toFixed(0),
      seconds.toFixed(1),
      `${(peer / own).toFixed(2)}×`,
      verdict(2 * own <= peer, "2×"),
    ]);
  }
  const heading = [
    "Mesh",
    "Flits",
    "Cycles",
    "ns/flit-hop",
    "CNSim: ns/flit-hop",
    "Seconds",
    "Speed-up",
    "",
  ];
  return [
    ...aligned([heading, ...rows], [1, 2, 3, 4, 5, 6]),
    `The last ${DRAWS} cases are drawn with DRAW_SEED=${DRAW_SEED}.`,
  ];
}
