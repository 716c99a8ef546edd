/** Prints a sweep's result, and writes its files. */
import type { SweepResult } from "../../../experiments/index.js";
import { sweepReport } from "../../../reports/index.js";
import { InputError } from "../../../support/index.js";
import { type Flags, inGroup } from "../flags/table.js";
import { printWarnings } from "../host/errors.js";
import { wrote } from "../host/output-files.js";
import { EXIT, print, printError, printJson } from "../host/terminal.js";
import { withoutDetails, writeOutputs } from "./outputs.js";

export interface ShowFlags extends Flags {
  readonly out?: string;
  readonly bare?: boolean;
}

export const BARE_FLAG = inGroup("output", {
  "--bare": "Draw the curves with no title or notes, for a paper that has a caption",
});

export function checkShowFlags({ out, bare }: ShowFlags): void {
  if (bare && out === undefined) throw new InputError("--bare has no effect without --out");
}

/** Returns the exit code. */
export async function showSweep(
  result: SweepResult,
  { out, json, bare = false }: ShowFlags,
): Promise<number> {
  const { curves, points, errors } = result;
  const warnings = points.flatMap((point) => point.warnings);
  printWarnings([...new Map(warnings.map((each) => [JSON.stringify(each), each])).values()]);
  for (const caution of new Set(points.flatMap(({ cautions }) => cautions)))
    printError(`warning: ${caution}`);
  for (const { curve, load, message } of errors.slice(0, 20))
    printError(
      `error: ${curves[curve].label}${load === undefined ? "" : `, at load ${load}`}: ${message}`,
    );
  if (json) printJson(withoutDetails(result));
  else print(sweepReport(result));
  const files = out === undefined ? [] : await writeOutputs(out, result, bare);
  if (!json && files.length > 0) print(["", ...wrote(files)]);
  const hasFault = points.some(
    (each) => each.deadlock ?? each.fault ?? each.status === "incomplete",
  );
  return errors.length > 0 || hasFault ? EXIT.fault : EXIT.done;
}
