/** A study puts published figures beside those that Flitwork measures. */
import type { Progress } from "../../analysis/index.js";

export interface Check {
  readonly name: string;
  readonly expected: number;
  readonly measured: number;
  /** The most by which the two may differ, in their own unit. */
  readonly tolerance: number;
  /** Where the expected value comes from. */
  readonly origin: string;
  readonly pass: boolean;
}

/** Figures that have no published value to meet. */
export interface StudyTable {
  readonly title: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (string | number)[])[];
  /** The method, and what the figures show. */
  readonly notes: readonly string[];
}

export interface Findings {
  readonly checks: readonly Check[];
  readonly tables: readonly StudyTable[];
}

export interface Study {
  readonly name: string;
  readonly summary: string;
  /** By author and title. */
  readonly source: string;
  run(): Generator<Progress, Findings>;
}

export function check(
  name: string,
  {
    expected,
    measured,
    tolerance = 0,
    origin,
  }: Omit<Check, "name" | "pass" | "tolerance"> & { tolerance?: number },
): Check {
  return {
    name,
    expected,
    measured,
    tolerance,
    origin,
    pass: Math.abs(measured - expected) <= tolerance,
  };
}

export function toDigits(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}
