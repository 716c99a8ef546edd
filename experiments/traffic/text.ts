/** An experiment's traffic, in a line. */
import { PATTERN_OPTIONS } from "../../network/index.js";
import { counted, toDigits } from "../../support/index.js";
import type { Experiment } from "../schema/experiment.js";
import type { SyntheticTraffic } from "./spec.js";

function probabilitiesText(all: readonly number[], terminals?: readonly number[]): string {
  if (all.length > 4) return `${all.length} probabilities`;
  return all.map((each, at) => `${each} to terminal ${terminals?.[at] ?? at}`).join(", ");
}

function machineText(machine: NonNullable<SyntheticTraffic["machine"]>): string {
  const fields = Object.entries(machine).map(([name, value]) => {
    const words = name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
    return value === true ? words : `${words} ${String(value)}`;
  });
  return fields.length > 0 ? `a machine (${fields.join(", ")})` : "a machine";
}

export function patternText(traffic: SyntheticTraffic): string {
  if (traffic.machine) return machineText(traffic.machine);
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

function sizesText(
  { sizes, requests }: SyntheticTraffic,
  packetFlits: number,
  messageFlits?: number,
): string {
  if (messageFlits) return `${messageFlits}-flit messages in packets of up to ${packetFlits}`;
  if (sizes) return `packets of ${sizes.map(({ flits }) => flits).join(" or ")} flits`;
  if (!requests) return `${packetFlits}-flit packets`;
  return requests
    .map(({ flits, replyFlits }) => `${flits}-flit requests with ${replyFlits}-flit replies`)
    .join(" and ");
}

export function trafficText({ traffic, packetFlits, messageFlits, core }: Experiment): string {
  if (typeof traffic === "string") return `${traffic}, ${sizesText({}, packetFlits, messageFlits)}`;
  if ("packets" in traffic) return `a list of ${counted(traffic.packets.length, "packet")}`;
  if ("trace" in traffic) return `the trace ${traffic.trace}`;
  if (traffic.flows) return counted(traffic.flows.length, "flow");
  const { machine, burst, batch, outstanding, replyVcs, priority, deadline } = traffic;
  return [
    patternText(traffic),
    !machine && sizesText(traffic, packetFlits, messageFlits),
    replyVcs === 0 && !(machine && core === "slotted") && "on shared virtual channels",
    replyVcs && `${counted(replyVcs, "virtual channel")} for replies`,
    burst && `in bursts (start ${toDigits(burst.start, 4)}, stop ${toDigits(burst.stop, 4)})`,
    batch && `${counted(batch.count ?? 1, "batch", "batches")} of ${batch.size}`,
    outstanding && `at most ${outstanding} outstanding`,
    priority !== undefined && `priority ${priority}`,
    deadline !== undefined && `deadline ${deadline}`,
  ]
    .filter(Boolean)
    .join(", ");
}
