/** What a lesson is made of. */
import { currentProof } from "../state/analysis.js";
import { tab } from "../state/preferences.js";
import { editFile, program } from "../state/workspace.js";
import type { Workspace } from "../workspace/workspace.js";

export interface Step {
  /** Paragraphs. What is between backticks is code, and a paragraph that begins with a space is a listing. */
  readonly text: readonly string[];
  /** Whether the student has done the step. It is left out if there is only something to read. */
  readonly isDone?: () => boolean;
  /** A button that does the step for the student. */
  readonly action?: readonly [label: string, run: () => unknown];
}

export interface Lesson {
  readonly title: string;
  readonly summary: string;
  readonly start: Omit<Workspace, "breakpoints">;
  readonly steps: readonly Step[];
}

export const isProven = (): boolean => currentProof.value?.passed === true;

export const listing = (code: string): string => code.trimEnd().replace(/^/gm, " ");

/** An action that types `source` as an ordinary edit, which can be undone. */
export function typing(source: string): Step["action"] {
  const type = (): void => {
    tab.value = "Proof";
    editFile(program.value.name, source);
  };
  return ["Type it for me", type];
}
