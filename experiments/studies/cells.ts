/** A study's tables and checks as text, for a terminal or a page. */
import { toDigits } from "../../support/index.js";
import type { Check, StudyTable } from "./study.js";

/** A column of numbers has as many decimals as its longest has. */
export function tableCells({ columns, rows }: StudyTable): string[][] {
  const decimals = columns.map((_, at) =>
    rows.reduce(
      (most, row) =>
        typeof row[at] === "number"
          ? Math.max(most, String(row[at]).split(".")[1]?.length ?? 0)
          : most,
      0,
    ),
  );
  return rows.map((row) =>
    row.map((cell, at) => (typeof cell === "number" ? cell.toFixed(decimals[at]) : cell)),
  );
}

/** The first row is the heading. */
export function checkCells(checks: readonly Check[]): string[][] {
  const rows = checks.map(({ name, expected, measured, tolerance, origin, pass }) => {
    // Enough digits to see a difference as small as the tolerance.
    const digits = Math.min(
      10,
      Math.max(5, 2 + Math.ceil(Math.log10(Math.abs(expected) / tolerance) || 0)),
    );
    const text = (figure: number, most = digits): string =>
      String(Number.isInteger(figure) ? figure : toDigits(figure, most));
    return [
      name,
      text(expected),
      text(measured),
      text(tolerance, 3),
      pass ? "pass" : "MISS",
      origin,
    ];
  });
  return [["Check", "Expected", "Measured", "Tolerance", "", "Origin"], ...rows];
}

/** How many miss, and why. */
export function missLines(checks: readonly Check[]): string[] {
  const misses = checks.filter(({ pass }) => !pass);
  if (misses.length === 0) return [`All ${checks.length} checks pass.`];
  const causes = [...new Set(misses.flatMap(({ cause }) => cause ?? []))].map((cause) => {
    const [{ name }, ...others] = misses.filter((miss) => miss.cause === cause);
    return `${name}${others.length > 0 ? `, and ${others.length} more` : ""}: ${cause}`;
  });
  return [`${misses.length} of the ${checks.length} checks miss.`, ...causes];
}

/** The first row is the heading. */
export function agreementCells(
  results: readonly { name: string; summary: string; checks: readonly Check[] }[],
): string[][] {
  const rows = results.map(({ name, summary, checks }) => [
    name,
    `${checks.filter(({ pass }) => pass).length} of ${checks.length}`,
    summary,
  ]);
  return [["Study", "Checks met", "What it shows"], ...rows];
}
