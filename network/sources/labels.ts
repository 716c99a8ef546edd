/** What packets carry beside their addresses: a flow's number, and a priority, which may stand for a deadline. */
import { LIMITS } from "../../support/index.js";

const MOST_URGENT = 2 ** 32 - 1;
/** In traffic that has deadlines, a priority from this up stands for one. */
export const LEAST_DEADLINE_PRIORITY = 2 ** 31;
/** Beyond this many distinct priorities, only the least and the greatest are kept. */
export const MOST_PRIORITIES_KEPT = 4096;

/** The earlier the cycle, the more urgent. */
export function priorityOfDeadline(cycle: number): number {
  return MOST_URGENT - Math.min(cycle, LEAST_DEADLINE_PRIORITY - 1);
}

export function deadlineOfPriority(priority: number): number {
  return MOST_URGENT - priority;
}

export class Priorities {
  least = Infinity;
  most = -Infinity;
  hasDeadlines = false;
  private kept: Set<number> | undefined = new Set();

  /** The priorities in order, without those that stand for deadlines. Undefined if there are too many. */
  get values(): number[] | undefined {
    return this.kept && [...this.kept].sort((a, b) => a - b);
  }

  add(least: number, most = least): void {
    this.least = Math.min(this.least, least);
    this.most = Math.max(this.most, most);
    for (let value = least; this.kept && value <= most; value++)
      if (this.kept.add(value).size > MOST_PRIORITIES_KEPT) this.kept = undefined;
  }

  include({ kept, least, most, hasDeadlines }: Priorities): void {
    this.hasDeadlines ||= hasDeadlines;
    if (kept) for (const value of kept) this.add(value);
    else this.add(least, most);
  }
}

export interface FlowLabel {
  readonly flow: number;
  readonly name: string;
  /** How many terminals send the flow. */
  readonly sources: number;
  readonly priorities: Priorities;
}

/** The flows of a run's traffic. Traffic that has priorities but no flows is all flow 0. */
export interface Labels {
  readonly flows: readonly FlowLabel[];
  readonly hasFlows: boolean;
}

export function collectPriorities({ flows }: Labels): Priorities {
  const all = new Priorities();
  for (const { priorities } of flows) all.include(priorities);
  return all;
}

export const MOST_FLOWS = 1000;
export const MOST_URGENCY = { priority: 2 ** 32 - 1, deadline: LIMITS.cycles };
export const ONE_URGENCY = "a deadline sets the priority, so give only one of the two";
