/** Measured runs, and latency curves, which are kept for comparison until they are removed. */
import { computed, signal } from "@preact/signals";
import {
  type RunResult,
  SWEEP_FORMAT,
  type SweepResult,
  VERSION,
  summarise,
  sweepTable,
} from "../../../experiments/index.js";
import { onStoredElsewhere, readChecked, writeStored } from "../workspace/storage.js";
import type { Finding } from "./analysis.js";
import { Job } from "./job.js";
import { notifyProblem } from "./notices.js";
import { experiment, formatTitle } from "./workspace.js";

export interface KeptCurve {
  /** It keeps its number, and so its colour, when others are removed. */
  readonly number: number;
  readonly label: string;
  /** In order of load. */
  readonly points: readonly RunResult[];
  readonly isWhole: boolean;
}

const [KEY, STORED_VERSION] = ["curves", 1];

export const runner = new Job();
export const sweeper = new Job();
export const measured = signal<Finding<RunResult>>({});

function buildSweep(all: readonly KeptCurve[]): SweepResult {
  return {
    format: SWEEP_FORMAT,
    formatVersion: 1,
    version: VERSION,
    curves: all.map(({ label, points }) => summarise({ label, experiments: [] }, points)),
    points: all.flatMap(({ points }, curve) => points.map((point) => ({ ...point, curve }))),
    errors: [],
  };
}

/** Curves that cannot be put in a table are damaged. */
function checkCurves(data: unknown): readonly KeptCurve[] | undefined {
  const { version, curves } = data as { version: unknown; curves: KeptCurve[] };
  sweepTable(buildSweep(curves));
  return version === STORED_VERSION ? curves : undefined;
}

export const curves = signal(readChecked(KEY, checkCurves) ?? []);
/** The curves in the form that `sweep` returns. */
export const sweepResult = computed(() => buildSweep(curves.value));

/** The number of the curve that this tab is measuring. */
export const runningCurve = signal<number | undefined>(undefined);

let areStored = true;
// Without this, this tab's next change would write over another's curves.
onStoredElsewhere(KEY, () => {
  if (areStored) curves.value = readChecked(KEY, checkCurves) ?? curves.value;
});

function keep(all: readonly KeptCurve[]): void {
  const wereStored = areStored;
  curves.value = all;
  areStored = writeStored(KEY, JSON.stringify({ version: STORED_VERSION, curves: all }));
  if (wereStored && !areStored)
    notifyProblem(
      "The browser will not store these curves, so a reload would lose them. Export them.",
    );
}

export function changeCurve(number: number, changed: Partial<KeptCurve>): void {
  keep(curves.value.map((each) => (each.number === number ? { ...each, ...changed } : each)));
}

export function removeCurve(number: number): void {
  if (number === runningCurve.value) sweeper.stop();
  keep(curves.value.filter((each) => each.number !== number));
}

export async function measure(): Promise<void> {
  const of = experiment.value;
  const outcome = await runner.run("measure", of);
  if (outcome.output ?? outcome.problem) measured.value = { ...outcome, of };
}

export async function addCurve(): Promise<void> {
  const of = experiment.value;
  const number = (curves.value.at(-1)?.number ?? 0) + 1;
  const title = formatTitle(of);
  const label = curves.value.some((each) => each.label === title) ? `${title} (${number})` : title;
  let points: RunResult[] = [];
  runningCurve.value = number;
  keep([...curves.value, { number, label, points, isWhole: false }]);
  const { output, problem } = await sweeper.run("curve", of, ({ point }) => {
    if (!point) return;
    // The search may run a load again, for longer.
    const others = points.filter(({ offeredLoad }) => offeredLoad !== point.offeredLoad);
    points = [...others, point].sort((a, b) => a.offeredLoad - b.offeredLoad);
    changeCurve(number, { points });
  });
  if (runningCurve.value === number) runningCurve.value = undefined;
  if (problem) notifyProblem(`The curve cannot be measured: ${problem}`);
  if (points.length === 0) keep(curves.value.filter((each) => each.number !== number));
  else if (output) changeCurve(number, { isWhole: true });
}
