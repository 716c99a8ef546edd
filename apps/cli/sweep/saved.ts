/** Opens a sweep that this release, or an earlier one, has left in a folder. */
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { type RunResult, type SweepResult, parseSweep } from "../../../experiments/index.js";
import { DATA_FILE_BYTES, isFolder, readText } from "../host/files.js";

/** All but what only one of a point's two copies has. */
const keyOf = (point: RunResult): string =>
  JSON.stringify({ ...point, details: undefined, curve: undefined });

/** Saved points may be missing, damaged, or those of other sweeps. */
function* savedPoints(folder: string): Generator<RunResult> {
  for (const name of isFolder(folder) ? readdirSync(folder) : []) {
    try {
      yield JSON.parse(readFileSync(join(folder, name), "utf8")) as RunResult;
    } catch {
      // Its curve goes without the figures that need details.
    }
  }
}

/** `path` is the folder, or its `sweep.json`. Points get their details back from the files beside it. */
export function openSweep(path: string): SweepResult {
  const file = isFolder(path) ? join(path, "sweep.json") : path;
  const sweep = parseSweep(readText(file, DATA_FILE_BYTES), file);
  const details = new Map<string, RunResult["details"]>(
    sweep.points.map((point) => [keyOf(point), undefined]),
  );
  for (const point of savedPoints(join(dirname(file), "points")))
    if (details.has(keyOf(point))) details.set(keyOf(point), point.details);
  return {
    ...sweep,
    points: sweep.points.map((point) => ({ ...point, details: details.get(keyOf(point)) })),
  };
}
