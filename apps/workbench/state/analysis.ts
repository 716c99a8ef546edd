/** After each edit, the program is assembled, the chosen route is traced, and the proof is run. */
import { computed, effect, signal, untracked } from "@preact/signals";
import type { VerifyResult } from "../../../commands/verify/verify-result.js";
import type { Checked } from "../worker/check.js";
import type { Outcome } from "../worker/client.js";
import type { EditableExperiment } from "../workspace/workspace.js";
import { Job } from "./job.js";
import { experiment, pair } from "./workspace.js";

/** A task's outcome, and the experiment that it was computed for. */
export type Finding<Value> = Outcome<Value> & { readonly of?: EditableExperiment };

const TYPING_MILLISECONDS = 120;
/** This long after a change, the findings from before it are hidden. */
const OUTDATED_MILLISECONDS = 500;

const checker = new Job();
export const prover = new Job();

/** The latest check and proof. They stay on show for a moment while the next are computed, so that typing does not flicker. */
export const checked = signal<Finding<Checked>>({});
export const proof = signal<Finding<VerifyResult>>({});

/** The same, but `undefined` if the experiment has changed since. */
export const currentCheck = computed(() =>
  checked.value.of === experiment.value ? checked.value.output : undefined,
);
export const currentProof = computed(() =>
  proof.value.of === experiment.value ? proof.value.output : undefined,
);

let attempt = 0;

export async function analyse(isAgain = false): Promise<void> {
  const of = experiment.value;
  const isNew = isAgain || checked.value.of !== of;
  const number = ++attempt;
  if (isNew) prover.stop();
  const outcome = await checker.run("check", { experiment: of, pair: pair.value, breakpoints: [] });
  if (number !== attempt || of !== experiment.value) return;
  const { output: earlier } = checked.value;
  const isRouteStopped = !isNew && earlier && !outcome.output && !outcome.problem;
  const unrouted = { route: undefined, counts: undefined, routeProblem: "It was stopped." };
  checked.value = isRouteStopped ? { output: { ...earlier, ...unrouted }, of } : { ...outcome, of };
  if (!isNew) return;
  const found = outcome.output?.isAssembled ? await prover.run("prove", of) : {};
  if (of === experiment.value && !prover.isBusy.value) proof.value = { ...found, of };
}

/** An edit keeps the old check, which has the network's names and its failed links. */
function dropOutdated(): void {
  const { network, program } = experiment.value;
  const { of } = checked.value;
  if (proof.value.of !== experiment.value) proof.value = {};
  if (of?.network !== network || of.program.name !== program.name) checked.value = {};
}

export function startAnalysing(): void {
  effect(() => {
    void experiment.value;
    const timer = setTimeout(dropOutdated, OUTDATED_MILLISECONDS);
    return () => clearTimeout(timer);
  });
  effect(() => {
    void [experiment.value, pair.value];
    const timer = setTimeout(() => untracked(() => void analyse()), attempt && TYPING_MILLISECONDS);
    return () => clearTimeout(timer);
  });
}
