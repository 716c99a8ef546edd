import { booksim } from "./booksim.js";
import { flitwork, medians, verdict } from "./measure.js";

const CURVE = ["sweep", "mesh", "--loads", "0.03:0.3:0.03", "--routing-delay", 1];

export function sweeping() {
  const long = (jobs) => () => flitwork([...CURVE, "--cycles", 200_000, "--jobs", jobs]);
  const [one, two] = medians(3, [long(1), long(2)]);
  const cores = `Ten points of 200,000 cycles: ${one.toFixed(2)} s on one core, and ${two.toFixed(2)} s on two; ${(one / two).toFixed(2)}×: ${verdict(one >= 1.7 * two, "1.7×")}`;
  const binary = process.env.BOOKSIM;
  if (!binary) return [cores, "Set BOOKSIM to the path of a BookSim2 binary to compare with it."];
  const [peer, own] = medians(5, [
    () => booksim(binary, { k: 8, load: 0.3, period: 3000 }),
    () => flitwork([...CURVE, "--warmup", 3000, "--cycles", 9000]),
  ]);
  return [
    cores,
    `Ten points of 12,000 cycles: ${own.toFixed(2)} s; BookSim2's one at load 0.3: ${peer.toFixed(2)} s: ${verdict(own < peer, "less time")}`,
  ];
}
