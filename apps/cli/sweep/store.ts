/** The points of a folder. Each is a file named by all that decides its result, so sweeps can share the folder and never a wrong answer. */
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import {
  type ExperimentInput,
  type RunResult,
  SweepStopped,
  fixedDefaultsFor,
  trafficFiles,
} from "../../../experiments/index.js";
import { InputError } from "../../../support/index.js";
import { makeFolder, writeFiles } from "../host/output-files.js";
import { installation } from "../startup/installation.js";
import { Fingerprints } from "./fingerprints.js";

/** In the order of their names, so that the way in which they were given does not matter. */
function sortingFields(_: string, value: unknown): unknown {
  const isPlain = typeof value === "object" && value !== null && !Array.isArray(value);
  return isPlain
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;
}

export class PointStore {
  private readonly folder: string;
  private readonly files = new Fingerprints();
  /** Of the whole program, bundled firmware included. */
  readonly build = this.files.of(installation.bundle);

  constructor(out: string) {
    this.folder = makeFolder(join(makeFolder(out), "points"));
  }

  hash(experiment: ExperimentInput): string {
    const { traffic } = experiment;
    return createHash("sha256")
      .update(this.build)
      .update(
        trafficFiles(traffic)
          .map((file) => this.files.of(file))
          .join(),
      )
      .update(JSON.stringify({ ...fixedDefaultsFor(experiment), ...experiment }, sortingFields))
      .digest("hex")
      .slice(0, 32);
  }

  /** A file that has been damaged counts as missing. */
  load(experiment: ExperimentInput): RunResult | undefined {
    try {
      const result = JSON.parse(
        readFileSync(this.pathOf(experiment), "utf8"),
      ) as Partial<RunResult>;
      return result.status && result.experiment ? (result as RunResult) : undefined;
    } catch {
      return undefined;
    }
  }

  /** If one cannot be saved, nor will the next, so that stops the sweep. */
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
