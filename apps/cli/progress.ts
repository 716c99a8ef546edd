import type { Run } from "../../experiments/index.js";
import { grouped } from "../../support/index.js";
import { isTerminal, writeError } from "./terminal.js";

const seconds = (): number => Number(process.hrtime.bigint()) / 1e9;

/** Runs to the end in slices, and shows progress on standard error once a second has passed. */
export function advanceWithProgress(run: Run): void {
  const { warmup, cycles } = run.experiment;
  const start = seconds();
  let [slice, before, nextReport] = [16, start, start + 1];
  let inPlace = false;
  while (!run.advance(slice)) {
    const now = seconds();
    if (now - before < 0.05) slice = Math.min(2 * slice, 2 ** 20);
    before = now;
    if (now < nextReport) continue;
    inPlace = isTerminal(2);
    // A log gets a line now and then, and ever less often.
    nextReport = now + (inPlace ? 0.2 : Math.max(5, (now - start) / 2));
    const share = run.cycle / (warmup + cycles);
    const state =
      share < 1
        ? `${Math.floor(100 * share)}%, about ${Math.ceil(((now - start) * (1 - share)) / share)} s left`
        : "draining";
    const line = `cycle ${grouped(run.cycle)} of ${grouped(warmup + cycles)}: ${state}`;
    writeError(inPlace ? `\r${line}\x1b[K` : `${line}\n`);
  }
  if (inPlace) writeError("\r\x1b[K");
}
