/** What figures need to know of a run, beyond its means. */
import type { SourceCounts } from "../firmware/profile.js";
import type { Network } from "../network.js";
import type { TerminalFigures } from "../probes/terminals.js";
import type { BacklogSample } from "./backlog.js";
import type { Usage } from "./bottleneck.js";
import { type ChannelUse, shareOfCycles } from "./channels.js";
import type { LatencyMeter } from "./latency.js";
import { interval95 } from "./statistics.js";

/** The latencies of the measured packets that arrived. */
export interface Histogram {
  /** Bin `i` has the latencies from `least + i * width`, in cycles, up to the next bin's. */
  readonly least: number;
  readonly width: number;
  readonly packets: readonly number[];
  /** Packets past the last bin. They are at most one in a thousand. */
  readonly beyond: number;
}

export interface Details {
  readonly histogram: Histogram;
  /** Half the width of the accepted load's 95% interval, by batch means; `null` unless the window was seen out. */
  readonly acceptedInterval95: number | null;
  /** The window's cycles that were simulated; for a run that ended in its warm-up, the warm-up's. */
  readonly cycles: number;
  /** The fraction of those cycles in which each output sent a flit, by router and then port. */
  readonly utilisation: readonly number[];
  /** The same for each link from a terminal, by terminal. Older results have none. */
  readonly injection?: readonly number[];
  /** Both kinds of channel, with labels. Absent from brief details, such as a sweep's. */
  readonly channels?: readonly ChannelUse[];
  /** Headers routed in the whole run. */
  readonly decisions: number;
  /** The instructions that they took: for each program that the run loads, for each of its files. */
  readonly profile: readonly (readonly SourceCounts[])[];
  /** Covers the packets that arrived in those cycles, whenever they were created. Absent from older results. */
  readonly terminals?: TerminalFigures;
}

const MOST_BINS = 64;
const SHARE_IN_BINS = 0.999;

function buildHistogram(probe: LatencyMeter): Histogram {
  const counts = probe.counts();
  let seen = 0;
  const last = counts.find(([, packets]) => (seen += packets) >= SHARE_IN_BINS * probe.packets);
  if (!last) return { least: 0, width: 1, packets: [], beyond: 0 };
  const [[least]] = counts;
  const span = last[0] - least + 1;
  const width = Math.ceil(span / MOST_BINS);
  const packets = Array<number>(Math.ceil(span / width)).fill(0);
  let beyond = 0;
  for (const [latency, count] of counts) {
    const bin = Math.floor((latency - least) / width);
    if (bin < packets.length) packets[bin] += count;
    else beyond += count;
  }
  return { least, width, packets, beyond };
}

function acceptedInterval(usage: Usage, backlogs: readonly BacklogSample[]): number | null {
  if (backlogs.length < 2) return null;
  const [first, last] = [backlogs[0], backlogs[backlogs.length - 1]];
  if (last.cycle - first.cycle !== usage.cycles || last.delivered === first.delivered) return null;
  const flitsEach = usage.flitsDelivered / (last.delivered - first.delivered);
  return interval95(
    backlogs.slice(1).map(({ cycle, delivered }, before) => {
      const packets = delivered - backlogs[before].delivered;
      return (flitsEach * packets) / (usage.terminals * (cycle - backlogs[before].cycle));
    }),
  );
}

export function collectDetails(
  network: Network,
  latency: LatencyMeter,
  usage: Usage,
  backlogs: readonly BacklogSample[],
): Details {
  return {
    histogram: buildHistogram(latency),
    acceptedInterval95: acceptedInterval(usage, backlogs),
    cycles: usage.cycles,
    utilisation: Array.from(usage.flits, (flits) => shareOfCycles(flits, usage)),
    injection: Array.from(usage.flitsInjected, (flits) => shareOfCycles(flits, usage)),
    decisions: network.tally.counts[0],
    profile: network.firmwares.map((firmware) => firmware.profile()),
  };
}
