/** A study puts published figures beside those that Flitwork measures. */
import type { Progress } from "../../analysis/index.js";
import type { Lab } from "./lab.js";

export interface Check {
  readonly name: string;
  readonly expected: number;
  readonly measured: number;
  /** The most by which the two may differ, in their own unit. */
  readonly tolerance: number;
  /** Where the expected value comes from. */
  readonly origin: string;
  readonly pass: boolean;
  /** Of a miss that is known: what is likely to cause it. */
  readonly cause?: string;
}

/** Figures that have no published value to meet. */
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

export interface Findings {
  readonly checks: readonly Check[];
  readonly tables: readonly StudyTable[];
  /** The paper's main one first. */
  readonly figures?: readonly StudyFigure[];
}

export interface Study {
  readonly name: string;
  readonly summary: string;
  /** By author and title. */
  readonly source: string;
  run(lab: Lab): Generator<Progress, Findings>;
}

export function check(
  name: string,
  {
    expected,
    measured,
    tolerance = 0,
    origin,
    cause,
  }: Omit<Check, "name" | "pass" | "tolerance"> & { tolerance?: number },
): Check {
  const pass = Math.abs(measured - expected) <= tolerance;
  return { name, expected, measured, tolerance, origin, pass, ...(cause && !pass && { cause }) };
}

/** A claim that is true or false, as 1 or 0. Its name should give the figures behind it. */
export function claim(name: string, holds: boolean, origin: string, cause?: string): Check {
  return check(name, { expected: 1, measured: Number(holds), origin, cause });
}
