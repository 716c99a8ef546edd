/** The whole `flitwork run` process beside BookSim2's, on one configuration file for the same cycles. */
import { aligned, grouped } from "../../support/index.js";
import { BOOKSIM_HINT, booksim, configuration } from "./booksim.js";
import { measured, median, simulated, verdict, watched } from "./measure.js";

/** BookSim2 warms up for one period, and measures at least three. */
const MESHES = [
  { name: "8×8 mesh", k: 8, load: 0.3, period: 3000, rounds: 7, target: 10 },
  { name: "8×8 mesh", k: 8, load: 0.3, period: 25_000, rounds: 3, target: 20 },
  { name: "16×16 mesh", k: 16, load: 0.15, period: 3000, rounds: 3, target: 20 },
  { name: "32×32 mesh", k: 32, load: 0.07, period: 3000, rounds: 1, target: 40 },
];

/** Each load is 70% of what the network accepts under overload. */
const OTHERS = [
  { name: "8×8 torus", k: 8, load: 0.36, topology: "torus", routing_function: "dim_order" },
  {
    name: "64-terminal fat tree",
    k: 4,
    load: 0.48,
    topology: "fattree",
    n: 3,
    routing_function: "nca",
  },
  {
    name: "64-terminal butterfly",
    k: 4,
    load: 0.46,
    topology: "fly",
    n: 3,
    routing_function: "dest_tag",
  },
  // Its links between groups take 100 cycles, and need buffers to match. Minimal routing uses two virtual channels.
  {
    name: "1,056-terminal dragonfly",
    k: 4,
    load: 0.34,
    period: 3000,
    topology: "dragonflynew",
    n: 1,
    routing_function: "min",
    num_vcs: 2,
    vc_buf_size: 256,
  },
].map((each) => ({ period: 25_000, rounds: 1, target: 12, ...each }));

/** Our warm-up and window together are as long as BookSim2's whole run; our drain comes on top. */
function compare({ name, k, load, period, rounds, target, ...overrides }) {
  const binary = process.env.BOOKSIM;
  const network = { k, load, period };
  const ours = (cycles) =>
    simulated([configuration(network, overrides), "--warmup", period, "--cycles", cycles - period]);
  const peers = [];
  const owns = [];
  for (let round = 0; round < rounds; round++) {
    const peer = binary ? booksim(binary, network, overrides) : undefined;
    if (peer) peers.push(peer);
    // One short run would be at the mercy of the moment in which it falls.
    for (let again = 0; again < (rounds === 1 ? 3 : 1); again++)
      owns.push(ours(peer?.cycles ?? 4 * period));
  }
  const seconds = median(owns.map((own) => own.seconds));
  const row = [
    `${name} at ${load}`,
    grouped(owns[0].cycles),
    seconds.toFixed(2),
    median(owns.map((own) => own.nanoseconds)).toFixed(0),
    owns[0].meanLatency.toFixed(2),
  ];
  if (!binary) return { row };
  const peerSeconds = median(peers.map((peer) => peer.seconds));
  const ratio = peerSeconds / seconds;
  const [{ cycles, latency }] = peers;
  row.push(grouped(cycles), peerSeconds.toFixed(2), latency.toFixed(2), `${ratio.toFixed(1)}×`);
  return { row: [...row, verdict(ratio >= target, `${target}×`)], ratio };
}

function table(results) {
  const heading = ["Network", "Cycles", "Seconds", "ns/flit-hop", "Latency"];
  if (process.env.BOOKSIM) heading.push("BookSim2: cycles", "Seconds", "Latency", "Speed-up", "");
  const lines = aligned([heading, ...results.map(({ row }) => row)], [1, 2, 3, 4, 5, 6, 7, 8]);
  return process.env.BOOKSIM ? lines : [...lines, BOOKSIM_HINT];
}

export const speed = () => table(MESHES.map(compare));

export function topologies() {
  const results = OTHERS.map(compare);
  if (!process.env.BOOKSIM) return table(results);
  const mean = results.reduce((product, { ratio }) => product * ratio, 1) ** (1 / results.length);
  return [...table(results), `Geometric mean ${mean.toFixed(1)}×: ${verdict(mean >= 20, "20×")}`];
}

async function besideBookSim() {
  const period = 250;
  const file = configuration(
    { k: 64, load: 0.035, period },
    { sim_type: "throughput", max_samples: 4 },
  );
  const own = measured(["run", file, "--warmup", period, "--cycles", 3 * period]).mebibytes;
  const line = `64×64 mesh at 0.035: ${own.toFixed(1)} MiB at its peak`;
  if (!process.env.BOOKSIM) return [line, BOOKSIM_HINT];
  const { mebibytes } = await watched(process.env.BOOKSIM, [file]);
  const share = own / mebibytes;
  return [
    `${line}, and BookSim2 ${mebibytes.toFixed(1)} MiB; ${share.toFixed(3)}×: ${verdict(share < 0.25, "a quarter")}`,
  ];
}

export async function memory() {
  const [short, long] = [20_000, 200_000].map(
    (cycles) =>
      measured(["run", "mesh", "--load", 1, "--routing-delay", 1, "--cycles", cycles]).mebibytes,
  );
  return [
    `Saturated 8×8 mesh: ${short.toFixed(1)} MiB at its peak for 20,000 cycles, and ${long.toFixed(1)} MiB for 200,000`,
    `${(long / short).toFixed(2)}×: ${verdict(long < 1.1 * short, "1.1×")}`,
    ...(await besideBookSim()),
  ];
}
