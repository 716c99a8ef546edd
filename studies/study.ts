/** A study puts published figures beside those that Flitwork measures. */
import type { Progress } from "../analysis/index.js";
import type { Lab } from "./lab.js";

/** Where an expected value comes from. */
export interface Origin {
  /**
   * `paper` only if the paper itself states the value, formula or claim. A separate simulation, a model or a hand
   * calculation of ours, and a figure of the paper that we corrected, are all `reference`.
   */
  readonly against: "paper" | "reference";
  /** The place in the paper, or the kind of reference. */
  readonly origin: string;
}

export const inPaper = (origin: string): Origin => ({ against: "paper", origin });
export const byReference = (origin: string): Origin => ({ against: "reference", origin });

export interface Check extends Origin {
  /** A check that is known to miss has no measured figure in its name, since the record of misses goes by name. */
  readonly name: string;
  /** How the measured value must stand to the expected one. */
  readonly relation: "equal" | "at least" | "above";
  readonly expected: number;
  readonly measured: number;
  /**
   * In their own unit, and fixed before measuring. It is the most by which the measured value may differ or fall
   * short. For `above`, it is the lead that sampling error could explain, which the measured value must exceed.
   */
  readonly tolerance: number;
  readonly pass: boolean;
  /** Of a miss that is known: what causes it, or that its cause is not known. */
  readonly cause?: string;
}

/** The tolerance of a figure that is printed to so many decimals. A value such as 11.625 may be printed as 11.63. */
export const printedTo = (decimals: number): number => 0.5 * 10 ** -decimals + 1e-9;

/** The tolerance of a ratio to 1, where a paper says only that two things are about equal, or that a model is accurate. */
export const ABOUT_EQUAL = 0.05;

/** Figures that show more than the checks do. Any claim of the paper that they bear on is also a check. */
export interface StudyTable {
  readonly title: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (string | number)[])[];
  /** The method, and what the figures show. */
  readonly notes: readonly string[];
}

export interface StudyAxis {
  /** With its unit. */
  readonly label: string;
  readonly isLogarithmic?: boolean;
  /** By default, from 0 (or on a logarithmic axis, the least value) to the greatest. */
  readonly range?: readonly [number, number];
  readonly ticks?: readonly number[];
}

export interface StudySeries {
  readonly label: string;
  /** A model is a line. Runs are markers, which may be joined. A paper's own figures are hollow markers. */
  readonly kind: "model" | "runs" | "joined runs" | "published";
  /** Series of one group have one colour, as a model and its runs should. By default, each is its own. */
  readonly group?: string;
  readonly points: readonly (readonly [x: number, y: number])[];
}

export interface StudyFigure {
  /** Of its file, without the ending. */
  readonly name: string;
  readonly title: string;
  readonly x: StudyAxis;
  readonly y: StudyAxis;
  readonly series: readonly StudySeries[];
  readonly notes: readonly string[];
}

/**
 * A study, or a part of one. It yields its checks, tables and figures in the order in which they are reported, with the
 * paper's main figure first. It also passes on the progress of its runs.
 */
export type Findings = Generator<Check | StudyTable | StudyFigure | Progress, void>;

export interface SortedFindings {
  readonly checks: readonly Check[];
  readonly tables: readonly StudyTable[];
  readonly figures: readonly StudyFigure[];
}

/** Does the work, and sorts what it yields by kind. */
export function gather(
  findings: Findings,
  onProgress?: (progress: Progress) => void,
): SortedFindings {
  const [checks, tables, figures]: [Check[], StudyTable[], StudyFigure[]] = [[], [], []];
  for (const each of findings)
    if ("pass" in each) checks.push(each);
    else if ("columns" in each) tables.push(each);
    else if ("series" in each) figures.push(each);
    else onProgress?.(each);
  return { checks, tables, figures };
}

export interface Study {
  readonly name: string;
  readonly summary: string;
  /** By author and title. */
  readonly source: string;
  run(lab: Lab): Findings;
}

interface Comparison extends Partial<Pick<Check, "relation" | "tolerance" | "cause">> {
  readonly expected: number;
  /** A figure that a run did not give counts as NaN, which meets no check. */
  readonly measured: number | null | undefined;
  readonly origin: Origin;
}

export function check(
  name: string,
  { relation = "equal", expected, measured: given, tolerance = 0, origin, cause }: Comparison,
): Check {
  const measured = given ?? NaN;
  const excess = measured - expected;
  const pass = {
    equal: Math.abs(excess) <= tolerance,
    "at least": excess >= -tolerance,
    above: excess > tolerance,
  }[relation];
  const figures = { relation, expected, measured, tolerance };
  return { name, ...figures, ...origin, pass, ...(cause && !pass && { cause }) };
}

/** A check that allows no difference. */
export function exact(
  name: string,
  expected: number,
  measured: Comparison["measured"],
  origin: Origin,
): Check {
  return check(name, { expected, measured, origin });
}

/** A claim that is true or false, as 1 or 0. One that can miss by more or by less should be a `check` of that amount. */
export function claim(name: string, holds: boolean, origin: Origin, cause?: string): Check {
  return check(name, { expected: 1, measured: Number(holds), origin, cause });
}
