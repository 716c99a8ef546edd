/** A sweep's result, from the text of its `sweep.json`. */
import * as z from "zod/mini";
import { inFile, readDataFile } from "../../formats/index.js";
import { checked, expecting, integer, list, satisfying } from "../../support/index.js";
import { SWEEP_FORMAT } from "../version.js";
import { limitsOfRows } from "./summary.js";
import { MOST_POINTS } from "./sweep-plan.js";
import type { SweepResult } from "./sweep-result.js";

/** Enough to tell a sweep from another file, and from one of a later release. */
function outline(curves: number): z.ZodMiniType {
  const record = <Shape extends z.core.$ZodLooseShape>(shape: Shape): z.ZodMiniType =>
    z.looseObject(shape, expecting("a mapping"));
  const text = z.string(expecting("text"));
  const curve = integer(0, curves - 1);
  const is = (wanted: unknown, valid: string): z.ZodMiniType =>
    satisfying((value) => value === wanted, expecting(valid), {});
  return record({
    format: is(SWEEP_FORMAT, `"${SWEEP_FORMAT}", as in the sweep.json that sweep --out writes`),
    formatVersion: is(1, "1; a sweep of a later version needs a later Flitwork"),
    curves: list(record({ label: text, rows: list(record({ status: text })) }), 1),
    points: list(record({ curve, status: text, experiment: record({}) }), 0, MOST_POINTS),
    errors: list(record({ curve, message: text })),
  });
}

export function parseSweep(text: string, file: string): SweepResult {
  const read = readDataFile(text, file);
  const { curves } = (read.data ?? {}) as Partial<SweepResult>;
  inFile(read, () => checked(outline(Array.isArray(curves) ? curves.length : 1), read.data));
  const sweep = read.data as SweepResult;
  // Release 0.1.0 stored no saturation figure, but its rows have all that one needs.
  return {
    ...sweep,
    curves: sweep.curves.map((each) => ({ ...limitsOfRows(each.rows), ...each })),
  };
}
