/** A link scheduler's settings, as they may be written. */
import type { SchedulerName } from "../../router/index.js";

export const WEIGHT_ENCODINGS = ["fixed", "per-class", "3-bit", "11-bit"] as const;

/** A list stands for its items with commas between them. */
export type SchedulerText = string | number | readonly (string | number)[];

export interface SchedulerSettings {
  readonly scheduler: SchedulerName | "none";
  readonly schedulerWeights: SchedulerText;
  readonly schedulerTable: SchedulerText;
  readonly priorityTable: SchedulerText;
  readonly priorityLimit: number;
  readonly weightEncoding: (typeof WEIGHT_ENCODINGS)[number];
  readonly weightUnit: number;
  readonly decisionTime: string;
}
