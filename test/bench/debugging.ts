import { Debugger, network } from "../../debugger/index.js";
import { finished } from "../../debugger/position.js";
import { median, verdict } from "./measure.js";

const CYCLE = 100_000;

function seconds(work) {
  const start = performance.now();
  finished(work);
  return (performance.now() - start) / 1000;
}

/** The first step back of each kind is the dearest, as no snapshot is near yet. */
export function stepBack() {
  const experiment = { network: "mesh", load: 0.2, cycles: 2 * CYCLE };
  const debug = new Debugger(network(() => experiment, {}));
  const there = seconds(debug.goto(CYCLE));
  const moves = {
    "a cycle": () => debug.goto(debug.position.cycle - 1),
    "an instruction": () => debug.step("backward"),
    "a hop": () => debug.hop("backward"),
  };
  const rows = Object.entries(moves).map(([name, move]) => {
    const times = Array.from({ length: name === "a cycle" ? 200 : 12 }, () => seconds(move()));
    const worst = Math.max(...times);
    return `Back ${name}: ${(1000 * median(times)).toFixed(1)} ms, and at worst ${(1000 * worst).toFixed(1)} ms, or ${((100 * worst) / there).toFixed(2)}%: ${verdict(worst < 0.02 * there, "2%")}`;
  });
  return [`To cycle 100,000 of an 8×8 mesh at load 0.2: ${there.toFixed(2)} s`, ...rows];
}
