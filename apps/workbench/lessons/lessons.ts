/** The lessons in order, and where the student is in them. */
import { batch } from "@preact/signals";
import { remembered, tab } from "../state/preferences.js";
import { endSession } from "../state/session.js";
import { replaceWorkspace } from "../state/workspace.js";
import { adaptiveRouting } from "./adaptive.js";
import { firstProgram } from "./first-program.js";
import { hypercube } from "./hypercube.js";
import type { Lesson } from "./lesson.js";
import { ring } from "./ring.js";

export const LESSONS: readonly Lesson[] = [firstProgram, hypercube, ring, adaptiveRouting];

/** The lesson's number and the step's, or neither. */
export const place = remembered<readonly number[]>(
  "lesson",
  [],
  (value) =>
    Array.isArray(value) &&
    (value.length === 0 || !!LESSONS[Number(value[0])]?.steps[Number(value[1])]),
);

export function startLesson(number: number): void {
  endSession();
  batch(() => {
    replaceWorkspace({ ...LESSONS[number].start, breakpoints: [] }, false);
    place.value = [number, 0];
    tab.value = "Proof";
  });
}
