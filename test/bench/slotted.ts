/** The two cores on the same networks, packets and loads. Start-up is taken out by timing a run of one cycle too. */
import { aligned } from "../../support/index.js";
import { flitwork, median, verdict } from "./measure.js";

const [CYCLES, ROUNDS] = [60_000, 3];

const CASES = [
  ["mesh --packet-flits 4 --load 0.3", ["--core slotted"]],
  ["mesh --program mesh-adaptive --packet-flits 4 --load 0.3", ["--core slotted"]],
  [
    "omega --packet-flits 1 --load 0.35",
    ["--core slotted", "--core slotted --buffer-flits 1", "--queues output"],
  ],
  ["omega --packet-flits 4 --load 0.35", ["--core slotted", "--queues output --buffer-flits 100"]],
];

function nanosecondsPerHop(args) {
  const [long, short] = [CYCLES, 1].map((cycles) =>
    flitwork(`run ${args} --warmup 0 --cycles ${cycles} --json`.split(" ")),
  );
  const { packets, meanHops, experiment } = JSON.parse(long.stdout);
  return (
    (1e9 * (long.seconds - short.seconds)) /
    (experiment.packetFlits * packets.delivered * (meanHops + 1))
  );
}

export function slotted() {
  const rows = CASES.flatMap(([common, variants]) => {
    const all = ["--routing-delay 1", ...variants];
    const rounds = Array.from({ length: ROUNDS }, () =>
      all.map((flags) => nanosecondsPerHop(`${common} ${flags}`)),
    );
    const [pipelined, ...others] = all.map((_, at) => median(rounds.map((round) => round[at])));
    return others.map((own, at) => [
      `${common} ${variants[at]}`,
      own.toFixed(0),
      pipelined.toFixed(0),
      `${(own / pipelined).toFixed(2)}×`,
      verdict(own <= pipelined, "1×"),
    ]);
  });
  return aligned([["Run", "ns/flit-hop", "Pipelined", "Ratio", ""], ...rows], [1, 2, 3]);
}
