/** The flags that give an experiment's traffic. */
import { NAMED_TRAFFIC, sendingFields } from "../../../experiments/index.js";
import { flagOf } from "../../../reports/index.js";
import { InputError, isMapping, pick } from "../../../support/index.js";
import type { FlagTable, Flags } from "./table.js";

export function patternFlags(help: string): FlagTable {
  const values = NAMED_TRAFFIC.map(({ name }) => name);
  return {
    "--traffic <pattern>": { help, group: "traffic", isCommon: true, values },
    "--matrix-file <file>": {
      help: "Traffic from a CSV file with a row of weights for each source",
      group: "traffic",
    },
  };
}

export function trafficFlags(): FlagTable {
  return {
    ...patternFlags("A pattern from flitwork list (default: uniform)"),
    "--trace-file <file>": {
      help: "Send the packets of a file: rows of cycle, source, destination, flits",
      group: "traffic",
    },
  };
}

/** A matrix replaces only where packets go, so the rest of `earlier`, which is a file's traffic, is kept. */
export function fileTraffic(flags: Flags, earlier: unknown): object | undefined {
  const { traceFile, matrixFile } = flags;
  if (traceFile === undefined && matrixFile === undefined) return undefined;
  const given = Object.keys(pick(flags, ["traceFile", "matrixFile", "traffic", "packet"])).map(
    flagOf,
  );
  if (given.length > 1)
    throw new InputError(`${given.join(" and ")} each give the traffic; use one`);
  if (traceFile !== undefined) return { trace: traceFile };
  const kept = Object.entries(isMapping(earlier) ? earlier : {}).filter(([name]) =>
    Object.hasOwn(sendingFields(), name),
  );
  return { matrix: matrixFile, ...Object.fromEntries(kept) };
}
