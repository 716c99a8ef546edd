/** The flags that take an experiment's traffic from a file. */
import { InputError, isMapping } from "../../../support/index.js";

export const TRACE_FLAG = [
  "--trace-file <file>",
  "Send the packets of a file: rows of cycle, source, destination, flits",
] as const;
export const MATRIX_FLAG = [
  "--matrix-file <file>",
  "Traffic from a CSV file with a row of weights for each source",
] as const;

/** A matrix replaces only where packets go, so the rest of `earlier`, which is a file's traffic, is kept. */
export function fileTraffic(
  flags: Readonly<Record<string, unknown>>,
  earlier: unknown,
): object | undefined {
  const { traceFile, matrixFile, traffic, packet } = flags;
  if (traceFile === undefined && matrixFile === undefined) return undefined;
  const given = Object.entries({
    "--trace-file": traceFile,
    "--matrix-file": matrixFile,
    "--traffic": traffic,
    "--packet": packet,
  }).flatMap(([flag, value]) => (value === undefined ? [] : [flag]));
  if (given.length > 1)
    throw new InputError(`${given.join(" and ")} each give the traffic; use one`);
  if (traceFile !== undefined) return { trace: traceFile };
  const kept = Object.entries(isMapping(earlier) ? earlier : {}).filter(([name]) =>
    [
      "sizes",
      "burst",
      "requests",
      "replyVcs",
      "outstanding",
      "batch",
      "priority",
      "deadline",
    ].includes(name),
  );
  return { matrix: matrixFile, ...Object.fromEntries(kept) };
}
