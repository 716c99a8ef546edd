/** One line under the editor that says what is known of the program. */
import type { JSX } from "preact";
import { type VerifyResult, verdictOf } from "../../../commands/index.js";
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

function summariseProof(result: VerifyResult): Summary {
  const { undelivered, pairs, cycle, livelock, losses, undecided } = result;
  if (verdictOf(result) === "proven")
    return {
      tone: "good",
      title: "Proven",
      text: `All ${grouped(pairs)} pairs are delivered, and it cannot deadlock.`,
    };
  if (undelivered)
    return {
      tone: "bad",
      title: "Not delivered",
      text: `${grouped(undelivered)} of ${grouped(pairs)} pairs can fail.`,
      action: ["Step through it", stepThroughFailure],
    };
  if (cycle)
    return {
      tone: "bad",
      title: "May deadlock",
      text: `A cycle of ${counted(cycle.length, "channel")}.`,
      action: ["Play the deadlock", playDeadlock],
    };
  if (livelock)
    return {
      tone: "bad",
      title: "May livelock",
      text: `Retries can go on round a cycle of ${counted(livelock.length, "channel")}.`,
    };
  if (losses.length > 0)
    return {
      tone: verdictOf(result) === "failed" ? "bad" : "unsure",
      title: "May lose packets",
      text: `${undelivered === 0 ? "Every route arrives, but " : ""}${losses[0].message}.`,
    };
  return {
    tone: "unsure",
    title: "Undecided",
    text: undecided ? `${undecided}.` : "The proof could not settle it.",
  };
}

function summary(): Summary {
  const { output, problem, of } = checked.value;
  const errors = output?.diagnostics.filter(({ severity }) => severity === "error") ?? [];
  if (errors.length > 0) {
    const [first] = errors;
    return {
      tone: "bad",
      title: counted(errors.length, "error"),
      text: `Line ${first.line}: ${first.message}`,
      action: ["Show", () => (revealed.value = { ...first })],
    };
  }
  const refusal = problem ?? proof.value.problem;
  if (refusal) return { tone: "bad", title: "Refused", text: refusal };
  if (proof.value.output && !prover.progress.value) return summariseProof(proof.value.output);
  return of && proof.value.of === experiment.value && !prover.isBusy.value
    ? {
        tone: "unsure",
        title: "Stopped",
        text: "The proof was not finished.",
        action: ["Prove", () => analyse(true)],
      }
    : { tone: "unsure", title: "Proving", text: "" };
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
      {progress && <ProgressText progress={progress} />}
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
