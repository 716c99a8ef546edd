import type { Progress } from "../analysis/index.js";
import { VERSION } from "../experiments/index.js";
import { InputError, unknownName } from "../support/index.js";
import { adaptiveSourceRouting } from "./adaptive-source-routing/study.js";
import { type Agreement, countAgreement } from "./agreement.js";
import { bufferedSwitchModel } from "./buffered-switch-model/study.js";
import { ccBanyan } from "./cc-banyan/study.js";
import { cedar } from "./cedar/study.js";
import { coda } from "./coda/study.js";
import { collinearMatrixArray } from "./collinear-matrix-array/study.js";
import { combinedSwitches } from "./combined-switches/study.js";
import { dilatedRouters } from "./dilated-routers/study.js";
import { egressSchedulers } from "./egress-schedulers/study.js";
import { flexibleRouter } from "./flexible-router/study.js";
import { hwcr } from "./hwcr/study.js";
import { hybridMin } from "./hybrid-min/study.js";
import { Lab, type NamedExperiment } from "./lab.js";
import { lapses } from "./lapses/study.js";
import { layeredNetworkTesting } from "./layered-network-testing/study.js";
import { matrixArbiter } from "./matrix-arbiter/study.js";
import { ndMin } from "./nd-min/study.js";
import { nonuniformBanyan } from "./nonuniform-banyan-model/study.js";
import { parsys } from "./parsys/study.js";
import { recmin } from "./recmin/study.js";
import { rzeta } from "./rzeta/study.js";
import { stuckAtDiagnosis } from "./stuck-at-diagnosis/study.js";
import { type SortedFindings, type Study, gather } from "./study.js";

export const STUDIES: readonly Study[] = [
  flexibleRouter,
  bufferedSwitchModel,
  hybridMin,
  nonuniformBanyan,
  rzeta,
  ccBanyan,
  dilatedRouters,
  lapses,
  recmin,
  coda,
  egressSchedulers,
  hwcr,
  adaptiveSourceRouting,
  combinedSwitches,
  matrixArbiter,
  collinearMatrixArray,
  layeredNetworkTesting,
  stuckAtDiagnosis,
  ndMin,
  cedar,
  parsys,
];

export interface StudyOptions {
  /** Called between slices of the work. It may throw, to give up. */
  readonly onProgress?: (progress: Progress) => void;
}

export interface StudyResult extends Omit<Study, "run">, SortedFindings {
  /** Every check passes, so it is false wherever a figure of the paper is not met. */
  readonly passed: boolean;
  readonly agreement: Agreement;
  /** Those that it made. */
  readonly experiments: readonly NamedExperiment[];
  readonly version: string;
}

export function findStudy(name: string): Study {
  const found = STUDIES.find((each) => each.name === name);
  if (!found)
    throw new InputError(
      unknownName(
        "study",
        name,
        STUDIES.map((each) => each.name),
        "flitwork study",
      ),
    );
  return found;
}

export function study(name: string, { onProgress }: StudyOptions = {}): StudyResult {
  const found = findStudy(name);
  const lab = new Lab();
  const { checks, tables, figures } = gather(found.run(lab), onProgress);
  const { summary, source } = found;
  return {
    name,
    summary,
    source,
    passed: checks.every(({ pass }) => pass),
    agreement: countAgreement(checks),
    checks,
    tables,
    figures,
    experiments: lab.experiments,
    version: VERSION,
  };
}
