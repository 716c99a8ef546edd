/** The flows and priorities that a list of packets, or a trace, turns out to have. */
import { type Labels, type ListedPacket, Priorities } from "../../network/index.js";
import { checkLabels } from "./urgency.js";

export class ListedLabels {
  private readonly flows = new Map<number, { sources: Set<number>; priorities: Priorities }>();
  private hasFlows = false;
  private hasUrgency = false;

  add({ source, flow, priority, deadline }: Omit<ListedPacket, "flits">): void {
    this.hasFlows ||= flow !== undefined;
    this.hasUrgency ||= (priority ?? deadline) !== undefined;
    let found = this.flows.get(flow ?? 0);
    if (!found)
      this.flows.set(flow ?? 0, (found = { sources: new Set(), priorities: new Priorities() }));
    found.sources.add(source);
    if (deadline === undefined) found.priorities.add(priority ?? 0);
    else found.priorities.hasDeadlines = true;
  }

  /** Nothing, if no packet has a flow, a priority or a deadline. */
  gathered(): Labels | undefined {
    if (!this.hasFlows && !this.hasUrgency) return undefined;
    const flows = [...this.flows]
      .sort(([a], [b]) => a - b)
      .map(([flow, { sources, priorities }]) => ({
        flow,
        name: String(flow),
        sources: sources.size,
        priorities,
      }));
    return checkLabels({ flows, hasFlows: this.hasFlows });
  }
}
