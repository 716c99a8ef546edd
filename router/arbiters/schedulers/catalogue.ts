import { advancedSwitching } from "./advanced-switching.js";
import { deficitTable } from "./deficit-table.js";
import { infiniband } from "./infiniband.js";
import type { Scheduler, SchedulerContext, SchedulerTables } from "./scheduler.js";
import { selfClocked } from "./self-clocked.js";

export const SCHEDULERS = {
  drr: deficitTable,
  dtable: deficitTable,
  scfq: selfClocked,
  "advanced-switching": advancedSwitching,
  infiniband,
} as const satisfies Record<string, (context: SchedulerContext) => Scheduler>;

export type SchedulerName = keyof typeof SCHEDULERS;

export interface EgressOptions extends SchedulerTables {
  readonly scheduler: SchedulerName;
  /** The cycles of a pick that looks through this many entries. Without this, picks take no time. */
  readonly decisionCycles?: (examined: number) => number;
  /** Told of each packet that is picked, and the cycle from which it has the link. */
  readonly onSend?: (output: number, vcClass: number, packet: number, cycle: number) => void;
}
