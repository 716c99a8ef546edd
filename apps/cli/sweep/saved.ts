/** Opens a sweep that this release, or an earlier one, has left in a folder. */
import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { type RunResult, type SweepResult, parseSweep } from "../../../experiments/index.js";
import { isFolder, readText } from "../host/files.js";
import { unlessFailed } from "../host/unless-failed.js";
import { readPoint } from "./store.js";

/** Matches a point in `sweep.json` with its own file, by leaving out the fields that only one of them has. */
const keyOf = (point: RunResult): string =>
  JSON.stringify({ ...point, details: undefined, curve: undefined });

/** `path` is the folder, or its `sweep.json`. Points get their details back from the files beside it. */
export function openSweep(path: string): SweepResult {
  const file = isFolder(path) ? join(path, "sweep.json") : path;
  const sweep = parseSweep(readText(file), file);
  const details = new Map<string, RunResult["details"]>(
    sweep.points.map((point) => [keyOf(point), undefined]),
  );
  const folder = join(dirname(file), "points");
  for (const name of isFolder(folder) ? readdirSync(folder) : []) {
    // A saved point may be damaged, or belong to another sweep. A curve then goes without the figures that need details.
    const point = unlessFailed(() => readPoint(join(folder, name)));
    if (point && details.has(keyOf(point))) details.set(keyOf(point), point.details);
  }
  return {
    ...sweep,
    points: sweep.points.map((point) => ({ ...point, details: details.get(keyOf(point)) })),
  };
}
