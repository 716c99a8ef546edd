/** One line under the editor that says what is known of the program. */
import type { JSX } from "preact";
import { type VerifyResult, verdictOf } from "../../../commands/verify/verify-result.js";
import { counted, grouped } from "../../../support/index.js";
import { ProgressText } from "../shell/controls.js";
import { analyse, checked, proof, prover } from "../state/analysis.js";
import { playDeadlock, searcher, stepThroughFailure } from "../state/player.js";
import { experiment } from "../state/workspace.js";
import { revealed } from "./annotations.js";

interface Summary {
  readonly tone: "good" | "bad" | "unsure";
  readonly title: string;
  readonly text: string;
  readonly action?: readonly [label: string, run: () => unknown];
}

const withTone =
  (tone: Summary["tone"]) =>
  (title: string, text: string, action?: Summary["action"]): Summary => ({
    tone,
    title,
    text,
    action,
  });
const [good, bad, unsure] = [withTone("good"), withTone("bad"), withTone("unsure")];

function summariseProof(result: VerifyResult): Summary {
  const { undelivered, pairs, cycle, livelock, losses, undecided } = result;
  const verdict = verdictOf(result);
  if (verdict === "proven")
    return good("Proven", `All ${grouped(pairs)} pairs are delivered, and it cannot deadlock.`);
  if (undelivered) {
    const text = `${grouped(undelivered)} of ${grouped(pairs)} pairs can fail.`;
    return bad("Not delivered", text, ["Step through it", stepThroughFailure]);
  }
  const channels = counted((cycle ?? livelock)?.length ?? 0, "channel");
  if (cycle)
    return bad("May deadlock", `A cycle of ${channels}.`, ["Play the deadlock", playDeadlock]);
  if (livelock) return bad("May livelock", `Retries can go on round a cycle of ${channels}.`);
  if (losses.length > 0) {
    const text = `${undelivered === 0 ? "Every route arrives, but " : ""}${losses[0].message}.`;
    return (verdict === "failed" ? bad : unsure)("May lose packets", text);
  }
  return unsure("Undecided", undecided ? `${undecided}.` : "The proof could not settle it.");
}

function summary(): Summary {
  const { output, problem, of } = checked.value;
  const errors = output?.diagnostics.filter(({ severity }) => severity === "error") ?? [];
  if (errors.length > 0) {
    const [first] = errors;
    const text = `Line ${first.line}: ${first.message}`;
    return bad(counted(errors.length, "error"), text, [
      "Show",
      () => (revealed.value = { ...first }),
    ]);
  }
  const refusal = problem ?? proof.value.problem;
  if (refusal) return bad("Refused", refusal);
  if (proof.value.output && !prover.progress.value) return summariseProof(proof.value.output);
  return of && proof.value.of === experiment.value && !prover.isBusy.value
    ? unsure("Stopped", "The proof was not finished.", ["Prove", () => analyse(true)])
    : unsure("Proving", "");
}

export function Verdict(): JSX.Element {
  const { tone, title, text, action } = summary();
  const isChecking = proof.value.of !== experiment.value || prover.isBusy.value;
  const progress = searcher.progress.value ?? prover.progress.value;
  return (
    <div class={`verdict ${tone}`} aria-busy={isChecking}>
      <p role="status" title={text}>
        <strong>{title}</strong> {!progress && text}
      </p>
      {progress && <ProgressText {...progress} />}
      {action && (
        <button
          class={tone === "bad" && action[0] !== "Show" ? "primary" : ""}
          disabled={isChecking}
          onClick={() => void action[1]()}
        >
          {action[0]}
        </button>
      )}
    </div>
  );
}
