/** How evenly the sources are served in the measured window, and which are not served at all. */
import { Packet } from "../../router/index.js";
import { LOAD_UNIT, counted, grouped, maxBy, minBy, sum, sumBy } from "../../support/index.js";
import type { ProbeKind } from "./probe.js";
import { TerminalCounts, roundFigure } from "./terminals.js";

export interface Fairness {
  /** By source: the flits per cycle that arrived from it; `null` if it had nothing to send. */
  readonly accepted: readonly (number | null)[];
  /**
   * Jain's index of `accepted`, from 1 if all are equal down to 1/n if one of n has everything: Jain, Chiu and Hawe, "A
   * quantitative measure of fairness and discrimination". It is `null` if nothing arrived.
   */
  readonly index: number | null;
  /** Sources from which nothing arrived, though they lost a packet or have had one under way for half the window. */
  readonly starved: readonly number[];
}

/** `loads` are the sources' accepted loads. `hasTried` is 1 for each source that is known to have sent something. */
function fairnessAmong(loads: readonly number[], hasTried: Int32Array): Fairness {
  const accepted = loads.map((load, source) => (load > 0 || hasTried[source] ? load : null));
  const shares = accepted.filter((load) => load !== null);
  const squares = sumBy(shares, (load) => load ** 2);
  return {
    accepted,
    index: squares > 0 ? roundFigure(sum(shares) ** 2 / (shares.length * squares)) : null,
    starved: accepted.flatMap((load, source) => (load === 0 ? [source] : [])),
  };
}

const MOST_LISTED = 8;

function fairnessRows({ accepted, index, starved }: Fairness): string[][] {
  const senders = accepted.flatMap((load, source) => (load === null ? [] : [{ source, load }]));
  if (senders.length === 0) return [["Fairness", "no source had anything to send"]];
  const least = minBy(senders, ({ load }) => load);
  const most = maxBy(senders, ({ load }) => load);
  const loads =
    senders.length > MOST_LISTED
      ? `from ${least.load.toFixed(4)} (source ${least.source}) to ${most.load.toFixed(4)} (source ${most.source})`
      : senders.map(({ source, load }) => `${source}: ${load.toFixed(4)}`).join(", ");
  const more = starved.length - MOST_LISTED;
  const evenness =
    index === null
      ? "nothing arrived"
      : `${index.toFixed(3)} by Jain's index, over ${counted(senders.length, "source")}; 1 is an equal share for each`;
  const starvedList = `${starved.length > 1 ? "sources" : "source"} ${starved.slice(0, MOST_LISTED).join(", ")}${more > 0 ? ` and ${grouped(more)} more` : ""}`;
  return [
    ["Fairness", evenness],
    ["By source", `${loads} ${LOAD_UNIT}`],
    ["Starved", starved.length === 0 ? "none" : starvedList],
  ];
}

export const fairnessProbe: ProbeKind<
  { readonly fairness?: boolean },
  { readonly fairness?: Fairness }
> = {
  create({ arena, network: { graph, packets, core } }, { fairness }) {
    if (!fairness) return undefined;
    const counts = new TerminalCounts(arena, graph.terminals);
    const hasLost = arena.ints(graph.terminals);
    return {
      delivered: (data, packet, now) => counts.record(data, packet, now),
      dropped: (data, packet) => (hasLost[data[packet + Packet.Source]] = 1),
      beginWindow() {
        counts.restart();
        hasLost.fill(0);
      },
      windowFigures(cycles) {
        const hasTried = hasLost.slice();
        for (const packet of packets.inUse())
          if (core.clock.now - packets.data[packet + Packet.Created] >= cycles / 2)
            hasTried[packets.data[packet + Packet.Source]] = 1;
        return { fairness: fairnessAmong(counts.read(cycles).sent, hasTried) };
      },
    };
  },
  rows: ({ fairness }) => (fairness ? fairnessRows(fairness) : []),
  columns: ({ fairness }) =>
    fairness && { fairnessIndex: fairness.index, starvedSources: fairness.starved.length },
};
