/** Short descriptions of experiments and curves, for captions, tables and the terminal. */
import {
  type Curve,
  type CurveRow,
  type Experiment,
  isRefused,
  trafficText,
} from "../experiments/index.js";
import {
  counted,
  joined,
  largestOf,
  percent,
  present,
  significant,
  sumBy,
} from "../support/index.js";
import { shortened } from "./svg-text.js";

export function describeTiming({
  routingDelay,
  ipc,
  core,
  linkLatency,
  lookAhead,
}: Experiment): string {
  if (core === "slotted")
    return `slotted, ${counted(linkLatency + Number(routingDelay), "cycle")} per hop`;
  const saving = lookAhead ? ", less 1 cycle by look-ahead" : "";
  return routingDelay === "firmware"
    ? `firmware, ${counted(ipc, "instruction")} per cycle${saving}`
    : `fixed, ${counted(routingDelay, "cycle")} per router${saving}`;
}

/** The most repeats at any load, such as `3 seeds`. Empty if each load has one run. */
export function describeRepeats(rows: readonly CurveRow[]): string {
  const most = (field: "faultSets" | "seeds"): number => largestOf(rows, (row) => row[field]);
  const parts = joined(" and ", [
    most("faultSets") > 1 && counted(most("faultSets"), "fault set"),
    most("seeds") > 1 && counted(most("seeds"), "seed"),
  ]);
  const others = rows.findLast((row) => row.runs > 1 && row.droppedInterval95 !== null);
  return parts || (others ? counted(others.runs, "run") : "");
}

export function describeRouters({ core, vcs, bufferFlits }: Experiment): string {
  return core === "slotted"
    ? ""
    : `${counted(vcs, "virtual channel")} of ${counted(bufferFlits, "flit")}`;
}

/** A searched load has three digits, so only a bound or a load that the user gave is ever rounded. */
const loadText = (load: number): string => significant(load, 4);

/** Where a curve stops carrying its load, as in `saturates at 0.277 (0.262 to 0.282)`. Nothing if no run shows that. */
function describeSaturation({ saturation, lowestSaturated, rows }: Curve): string | undefined {
  const { load, low, high } = saturation;
  const range = (top: number): string =>
    low === null ? `by ${loadText(top)}` : `between ${loadText(low)} and ${loadText(top)}`;
  if (high !== null)
    return `saturates ${load === null ? range(high) : `at ${loadText(load)} (${range(high)})`}`;
  if (lowestSaturated === null) return undefined;
  const { status } = rows.find(isRefused) ?? {};
  if (status === "incomplete") return "loses packets";
  return `${status === "faulted" ? "meets a program check" : "deadlocks"} ${range(lowestSaturated)}`;
}

/** What limits a curve, and what it loses. The text, the figures and the workbench all say it in these words. */
export function describeLimits(curve: Curve): string[] {
  const { rows, loadAtTripleLatency: knee } = curve;
  const dropped = largestOf(rows, (row) => row.droppedFraction);
  return present([
    rows.length === 0 && "no results",
    describeSaturation(curve),
    knee !== null && `has three times its unloaded latency at ${loadText(knee)}`,
    dropped > 0 && `drops up to ${percent(dropped, significant)} of packets`,
  ]);
}

/** A program or a graph that is embedded is shown by its name. */
export function valueText(value: unknown): string {
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value))
    return shortened(value.slice(0, 100).map(valueText).join("; "), 400) || "none";
  if ("name" in value && typeof value.name === "string") return value.name;
  if ("image" in value) return "an image";
  const fields = Object.entries(value).map(([name, part]) => `${name}: ${valueText(part)}`);
  return shortened(fields.join(", "), 400);
}

function faultsText({ faults }: Experiment): string {
  const jams = faults.filter((fault) => "stuck" in fault && fault.stuck).length;
  const routers =
    faults.filter((fault) => "router" in fault && fault.port === undefined).length - jams;
  const all = sumBy(faults, (fault) => ("random" in fault ? fault.random : 1));
  return joined(" and ", [
    all > routers + jams && counted(all - routers - jams, "failed link"),
    routers > 0 && counted(routers, "failed router"),
    jams > 0 && counted(jams, "jammed switch", "jammed switches"),
  ]);
}

/** The network, program, traffic and faults, where all these experiments share them. */
export function describeSetup(experiments: readonly Experiment[]): string[] {
  const parts: ((experiment: Experiment) => string)[] = [
    ({ network }) => valueText(network),
    ({ program }) => `routed by ${valueText(program)}`,
    (experiment) =>
      typeof experiment.traffic === "string"
        ? `${experiment.traffic} traffic`
        : shortened(trafficText(experiment), 200),
    faultsText,
  ];
  return parts.flatMap((part) => {
    const values = new Set(experiments.map(part));
    return values.size === 1 ? [...values].filter(Boolean) : [];
  });
}
