/** A pattern, a matrix or a schedule, described in a line. */
import { PATTERN_OPTIONS } from "../../../network/index.js";
import type { VcRange } from "../../../router/index.js";
import { counted, toDigits } from "../../../support/index.js";
import type { TrafficSettings } from "../kind.js";
import type { PatternTraffic } from "./schema.js";

function probabilitiesText(all: readonly number[], terminals?: readonly number[]): string {
  if (all.length > 4) return `${all.length} probabilities`;
  return all.map((each, at) => `${each} to terminal ${terminals?.[at] ?? at}`).join(", ");
}

export function patternText(traffic: PatternTraffic): string {
  if (traffic.schedule) return `a schedule of ${counted(traffic.schedule.length, "phase")}`;
  const { pattern = "a matrix", fraction, terminals, radices, group, seed, ...rest } = traffic;
  const { probabilities, window, locality, ...others } = rest;
  const unworded = Object.entries(others).map(
    ([name, value]) => name in PATTERN_OPTIONS && typeof value === "number" && `${name} ${value}`,
  );
  if (pattern === "reserved-pair" && terminals) return `${pattern} (${terminals.join(" to ")})`;
  const options = [
    probabilities
      ? probabilitiesText(probabilities, terminals)
      : terminals && `${fraction ?? "none"} to terminal ${terminals.join(", ")}`,
    window && `${locality} inside a window of ${window}`,
    radices && `radices ${radices.join("×")}`,
    group && `groups of ${group}`,
    seed !== undefined && `shuffled by ${seed}`,
    ...unworded,
  ].filter(Boolean);
  return options.length > 0 ? `${pattern} (${options.join("; ")})` : pattern;
}

function rangeText(range: VcRange | undefined): string {
  if (!range) return "";
  return range[0] === range[1] ? ` on VC ${range[0]}` : ` on VCs ${range.join("–")}`;
}

function sizesText(
  { sizes, requests }: PatternTraffic,
  { packetFlits, messageFlits }: TrafficSettings,
): string {
  if (messageFlits) return `${messageFlits}-flit messages in packets of up to ${packetFlits}`;
  if (sizes) return `packets of ${sizes.map(({ flits }) => flits).join(" or ")} flits`;
  if (!requests) return `${packetFlits}-flit packets`;
  return requests
    .map(
      ({ flits, replyFlits, vcRange, replyVcRange }) =>
        `${flits}-flit requests${rangeText(vcRange)} with ${replyFlits}-flit replies${rangeText(replyVcRange)}`,
    )
    .join(" and ");
}

export function replyChannelsText(replyVcs: number): string {
  return replyVcs === 0
    ? "on shared virtual channels"
    : `${counted(replyVcs, "virtual channel")} for replies`;
}

export function describePattern(traffic: PatternTraffic, settings: TrafficSettings): string {
  const { rate, burst, batch, outstanding, replyVcs, injection, priority, deadline } = traffic;
  return [
    patternText(traffic),
    sizesText(traffic, settings),
    replyVcs !== undefined && replyChannelsText(replyVcs),
    injection && `${injection} injection`,
    rate !== undefined && `${toDigits(rate, 4)} a cycle from each terminal`,
    burst && `in bursts (start ${toDigits(burst.start, 4)}, stop ${toDigits(burst.stop, 4)})`,
    batch && `${counted(batch.count ?? 1, "batch", "batches")} of ${batch.size}`,
    outstanding && `at most ${outstanding} outstanding`,
    priority !== undefined && `priority ${priority}`,
    deadline !== undefined && `deadline ${deadline}`,
  ]
    .filter(Boolean)
    .join(", ");
}
