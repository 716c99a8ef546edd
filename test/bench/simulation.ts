/** The whole `flitwork run` process beside BookSim2's, on one configuration for the same cycles. */
import { aligned, grouped } from "../../support/index.js";
import { booksim } from "./booksim.js";
import { flitwork, measured, median, verdict } from "./measure.js";

/** BookSim2 warms up for one period, and measures at least three. */
const CASES = [
  { k: 8, load: 0.3, period: 3000, rounds: 7 },
  { k: 8, load: 0.3, period: 25_000, rounds: 3 },
  { k: 16, load: 0.15, period: 3000, rounds: 3 },
  { k: 32, load: 0.07, period: 3000, rounds: 1 },
];

/** Our warm-up and window together are as long as BookSim2's whole run; our drain comes on top. */
function ours({ k, load, period }, cycles) {
  const flags = [
    "--load",
    load,
    "--routing-delay",
    1,
    "--warmup",
    period,
    "--cycles",
    cycles - period,
  ];
  const { seconds, stdout } = flitwork(["run", `mesh:k=${k}`, ...flags, "--json"]);
  const result = JSON.parse(stdout);
  const flitHops = 4 * result.packets.delivered * (result.meanHops + 1);
  return { seconds, flitHops, cycles: result.cycles, latency: result.meanLatency };
}

export function speed() {
  const binary = process.env.BOOKSIM;
  const rows = CASES.map((each) => {
    const rounds = Array.from({ length: each.rounds }, () => {
      const peer = binary ? booksim(binary, each) : undefined;
      return { peer, own: ours(each, peer?.cycles ?? 4 * each.period) };
    });
    const [{ own, peer }] = rounds;
    const seconds = median(rounds.map((round) => round.own.seconds));
    const row = [
      `${each.k}×${each.k} at ${each.load}`,
      grouped(own.cycles),
      seconds.toFixed(2),
      ((1e9 * seconds) / own.flitHops).toFixed(0),
      own.latency.toFixed(2),
    ];
    if (!peer) return row;
    const peerSeconds = median(rounds.map((round) => round.peer.seconds));
    const ratio = peerSeconds / seconds;
    return [
      ...row,
      grouped(peer.cycles),
      peerSeconds.toFixed(2),
      peer.latency.toFixed(2),
      `${ratio.toFixed(1)}×`,
      verdict(ratio >= 10, "10×"),
    ];
  });
  const heading = [
    "Mesh",
    "Cycles",
    "Seconds",
    "ns/flit-hop",
    "Latency",
    ...(binary ? ["BookSim2: cycles", "Seconds", "Latency", "Speed-up", ""] : []),
  ];
  const hint = binary ? [] : ["Set BOOKSIM to the path of a BookSim2 binary to compare with it."];
  return [...aligned([heading, ...rows], [1, 2, 3, 4, 5, 6, 7, 8]), ...hint];
}

export function memory() {
  const [short, long] = [20_000, 200_000].map(
    (cycles) =>
      measured(["run", "mesh", "--load", 1, "--routing-delay", 1, "--cycles", cycles]).mebibytes,
  );
  return [
    `Saturated 8×8 mesh: ${short.toFixed(1)} MiB at its peak for 20,000 cycles, and ${long.toFixed(1)} MiB for 200,000`,
    `${(long / short).toFixed(2)}×: ${verdict(long < 1.1 * short, "1.1×")}`,
  ];
}
