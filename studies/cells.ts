/** A study's tables and checks as text, for a terminal or a page. */
import { groupBy, largestOf, withoutNoise } from "../support/index.js";
import { countAgreement, isUnexpectedMiss } from "./agreement.js";
import type { Check, StudyTable } from "./study.js";

const UNEXPECTED = "This miss was not expected, and may be a fault in Flitwork.";

/** A column of numbers has as many decimals as its longest has. */
export function tableCells({ columns, rows }: StudyTable): string[][] {
  const decimals = columns.map((_, at) =>
    largestOf(rows, (row) =>
      typeof row[at] === "number" ? (String(row[at]).split(".")[1]?.length ?? 0) : 0,
    ),
  );
  return rows.map((row) =>
    row.map((cell, at) => (typeof cell === "number" ? cell.toFixed(decimals[at]) : cell)),
  );
}

/** The first row is the heading. */
export function checkCells(checks: readonly Check[]): string[][] {
  const rows = checks.map((each) => {
    const { name, relation, expected, measured, tolerance, against, origin, pass } = each;
    // Enough digits to see a difference as small as the tolerance.
    const digits = Math.min(
      10,
      Math.max(5, 2 + Math.ceil(Math.log10(Math.abs(expected) / tolerance) || 0)),
    );
    const text = (figure: number, most = digits): string => String(withoutNoise(figure, most));
    return [
      name,
      relation === "equal" ? text(expected) : `${relation} ${text(expected)}`,
      text(measured),
      text(tolerance, 3),
      pass ? "pass" : "MISS",
      against,
      origin,
    ];
  });
  return [["Check", "Expected", "Measured", "Tolerance", "", "Against", "Origin"], ...rows];
}

/** Why checks miss, with a line for each cause. */
export function missLines(checks: readonly Check[]): string[] {
  const misses = checks.filter(({ pass }) => !pass);
  return [...groupBy(misses, (miss) => (!isUnexpectedMiss(miss) && miss.cause) || UNEXPECTED)].map(
    ([cause, [{ name }, ...others]]) =>
      `Not met: ${name}${others.length > 0 ? `, and ${others.length} more` : ""}. ${cause}`,
  );
}

/** A row for each study, after the heading. */
export function agreementCells(
  results: readonly { name: string; checks: readonly Check[] }[],
): string[][] {
  const rows = results.map(({ name, checks }) => {
    const { paperMet, paperNotMet, referenceMet, referenceNotMet } = countAgreement(checks);
    const references = `${referenceMet} of ${referenceMet + referenceNotMet}`;
    return [name, String(paperMet), String(paperNotMet), references];
  });
  return [["Study", "Paper's figures met", "Paper's figures not met", "Reference checks"], ...rows];
}
