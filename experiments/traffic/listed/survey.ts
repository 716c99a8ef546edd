/** What one pass over a list of packets, or a trace, finds. */
import { type Labels, type ListedPacket, Priorities } from "../../../network/index.js";
import { grouped } from "../../../support/index.js";
import type { PlaceContext, ProofDemand, Workload } from "../kind.js";
import { buildDemand } from "../synthetic/demand.js";
import { checkLabels } from "../urgency.js";
import type { PlannedChanges } from "../window-plan.js";

export class Survey {
  packets = 0;
  lastCycle = 0;
  longest = 0;
  /** Of the packets that are created in the measured window. */
  measuredFlits = 0;
  private unmeasured = 0;
  private readonly flows = new Map<number, { sources: Set<number>; priorities: Priorities }>();
  private hasFlows = false;
  private hasUrgency = false;

  constructor(private readonly context: PlaceContext) {}

  add({ cycle, flits, source, flow, priority, deadline }: ListedPacket): void {
    const { warmup = 0, cycles = Infinity } = this.context.measurement;
    this.packets++;
    this.lastCycle = Math.max(this.lastCycle, cycle);
    this.longest = Math.max(this.longest, flits);
    if (cycle < warmup || cycle >= warmup + cycles) this.unmeasured++;
    else this.measuredFlits += flits;

    this.hasFlows ||= flow !== undefined;
    this.hasUrgency ||= (priority ?? deadline) !== undefined;
    let found = this.flows.get(flow ?? 0);
    if (!found)
      this.flows.set(flow ?? 0, (found = { sources: new Set(), priorities: new Priorities() }));
    found.sources.add(source);
    if (deadline === undefined) found.priorities.add(priority ?? 0);
    else found.priorities.hasDeadlines = true;
  }

  /** By default there is no warm-up, and the window takes in the last packet. */
  schedule(
    changes: PlannedChanges,
  ): Pick<Workload<unknown>, "warmup" | "cycles" | "labels" | "notes"> {
    const { unmeasured, packets } = this;
    const last = Math.max(this.lastCycle, changes.lastPlanned);
    const { warmup = 0, cycles = Math.max(1, last + 1 - warmup) } = this.context.measurement;
    const note = `${grouped(unmeasured)} of the ${grouped(packets)} packets listed fall outside the measured window, and the run does not wait for them.`;
    return { warmup, cycles, labels: this.labels(), notes: unmeasured > 0 ? [note] : [] };
  }

  /** Listed packets have no steady rate, so a proof's throughput is for uniform traffic. */
  proofDemand(): ProofDemand {
    const { topology, seed, host, packetFlits } = this.context;
    return {
      name: "uniform",
      shares: buildDemand({}, topology, seed, host)[0].shares(),
      packetFlits,
      longestFlits: [this.longest, 0],
      labels: this.labels(),
    };
  }

  /** Nothing, if no packet has a flow, a priority or a deadline. */
  private labels(): Labels | undefined {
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
