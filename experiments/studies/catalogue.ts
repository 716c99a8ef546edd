import { type Progress, completed } from "../../analysis/index.js";
import { InputError, unknownName } from "../../support/index.js";
import { VERSION } from "../version.js";
import { flexibleRouter } from "./flexible-router/study.js";
import type { Findings, Study } from "./study.js";

export const STUDIES: readonly Study[] = [flexibleRouter];

export interface StudyOptions {
  /** Called between slices of the work. It may throw, to give up. */
  readonly onProgress?: (progress: Progress) => void;
}

export interface StudyResult extends Omit<Study, "run">, Findings {
  /** Every check passes. */
  readonly passed: boolean;
  readonly version: string;
}

export function study(name: string, { onProgress }: StudyOptions = {}): StudyResult {
  const found = STUDIES.find((each) => each.name === name);
  if (!found)
    throw new InputError(
      unknownName(
        "study",
        name,
        STUDIES.map((each) => each.name),
      ),
    );
  const { checks, tables } = completed(found.run(), onProgress);
  const { summary, source } = found;
  return {
    name,
    summary,
    source,
    passed: checks.every(({ pass }) => pass),
    checks,
    tables,
    version: VERSION,
  };
}
