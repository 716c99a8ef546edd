/** The points of a folder. Each is a file named by all that decides its result, so sweeps can share the folder and never a wrong answer. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import {
  type ExperimentInput,
  type RunResult,
  SweepStopped,
  fixedDefaultsFor,
  trafficFiles,
} from "../../../experiments/index.js";
import { InputError, isMapping } from "../../../support/index.js";
import { digest } from "../host/digest.js";
import { makeFolder, writeFiles } from "../host/output-files.js";
import { unlessFailed } from "../host/unless-failed.js";
import { installation } from "../startup/installation.js";
import { Fingerprints } from "./fingerprints.js";

/** A replacer for `JSON.stringify` that sorts fields by name, so that the order in which they were given does not matter. */
function sortingFields(_: string, value: unknown): unknown {
  if (!isMapping(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Throws if the file is missing or is not JSON. */
export function readPoint(path: string): RunResult | undefined {
  const result = JSON.parse(readFileSync(path, "utf8")) as Partial<RunResult>;
  return result.status && result.experiment ? (result as RunResult) : undefined;
}

export class PointStore {
  private readonly folder: string;
  private readonly files = new Fingerprints();
  /** The hash of the whole program, bundled firmware included. */
  readonly build = this.files.of(installation.bundle);

  constructor(out: string) {
    this.folder = makeFolder(join(makeFolder(out), "points"));
  }

  hash(experiment: ExperimentInput): string {
    const files = trafficFiles(experiment.traffic).map((file) => this.files.of(file));
    const fields = { ...fixedDefaultsFor(experiment), ...experiment };
    return digest(this.build + files.join() + JSON.stringify(fields, sortingFields));
  }

  /** A file that has been damaged counts as missing. */
  load(experiment: ExperimentInput): RunResult | undefined {
    return unlessFailed(() => readPoint(this.pathOf(experiment)));
  }

  /** A point that cannot be saved stops the sweep, as the next would fail too. */
  save(experiment: ExperimentInput, result: RunResult): void {
    this.files.checkUnchanged();
    try {
      writeFiles([[this.pathOf(experiment), JSON.stringify(result)]]);
    } catch (error) {
      throw error instanceof InputError
        ? new SweepStopped(
            `${error.message}. The same command will go on from the points that were saved`,
          )
        : error;
    }
  }

  private pathOf(experiment: ExperimentInput): string {
    return join(this.folder, `${this.hash(experiment)}.json`);
  }
}
