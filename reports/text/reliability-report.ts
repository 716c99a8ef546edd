/** A network's reliability, as a table. */
import type { Measure, Method } from "../../analysis/index.js";
import type {
  ReliabilityFigures,
  ReliabilityResult,
} from "../../commands/reliability/reliability.js";
import { createNamer } from "../../experiments/index.js";
import {
  aligned,
  counted,
  grouped,
  joined,
  paragraphs,
  present,
  toDecimals,
  toDigits,
} from "../../support/index.js";
import { failuresText } from "./faults.js";

const figure = (value: number): string => grouped(toDigits(value, 4));

/** Prints two digits of an interval's width, or of what a chance that is nearly 1 lacks. */
function measureText(measure: Measure | null, isChance: boolean): string {
  if (!measure) return "unbounded";
  const { value, interval: [low, high] = [value, value] } = measure;
  const decimalsFor = (size: number): number =>
    Math.min(15, Math.max(0, 1 - Math.floor(Math.log10(size))));
  // Samples that are all the same differ from their mean only by rounding.
  if (high - low > 1e-9 * high) {
    const [mean, from, to] = [value, low, high].map((each) =>
      grouped(toDecimals(each, decimalsFor(high - low))),
    );
    return `${mean} (${from} to ${to})`;
  }
  return isChance && value > 0.99
    ? String(toDecimals(value, Math.max(4, decimalsFor(1 - value))))
    : figure(value);
}

function faultsText(result: ReliabilityResult): string {
  const { parts, probability, faultCount, time, failureRate } = result;
  const all = joined(" and ", [
    parts.links > 0 && counted(parts.links, "link"),
    parts.routers > 0 && counted(parts.routers, "router"),
  ]);
  if (probability === null) return `any ${grouped(faultCount ?? 0)} of ${all}`;
  const after = time === null ? "" : `, after ${counted(time, failureRate ? "hour" : "lifetime")}`;
  return `${all}, each failed with probability ${figure(probability)}${after}`;
}

export function reliabilityReport(result: ReliabilityResult): string[] {
  const { network, program, hardware, graph, firmware, methods, failureRate } = result;
  const hasChoice = JSON.stringify(firmware?.someChoice) !== JSON.stringify(firmware?.everyChoice);
  const columns: [string, ReliabilityFigures][] = [["Graph", graph]];
  if (firmware) columns.push([`Firmware${hasChoice ? ", some choice" : ""}`, firmware.someChoice]);
  if (firmware && hasChoice) columns.push(["Firmware, every choice", firmware.everyChoice]);
  const row = (
    label: string,
    name: Exclude<keyof ReliabilityFigures, "unservedAtStart">,
    method: Method,
  ): string[] => [
    `  ${label}`,
    ...columns.map(([, figures]) => measureText(figures[name], !/Failure/.test(name))),
    method.exact ? "exact" : counted(method.tried, "sample"),
  ];
  const unserved = columns.map(([, figures]) => figures.unservedAtStart);
  const isSampled = Object.values(methods).some(({ exact }) => !exact);
  const setup = present([
    ["Network", program === null ? network : `${network}, routed by ${program}`],
    [
      "Hardware",
      `${counted(hardware.switches, "switch", "switches")}, ${counted(hardware.links, "link")} between them, ${counted(hardware.crosspoints, "crosspoint")}`,
    ],
    result.failed.length > 0 && ["Failed", failuresText(result.failed, createNamer(result))],
    ["Random faults", faultsText(result)],
    [
      "Times",
      failureRate
        ? `in hours, at ${figure(failureRate)} failures per part per hour`
        : "in mean lifetimes of one part",
    ],
  ]);
  const table = present([
    [`All ${counted(result.pairs, "pair")}`, ...columns.map(([heading]) => heading)],
    unserved.some((pairs) => pairs > 0) && ["  Unserved at the start", ...unserved.map(grouped)],
    row("Fraction still served", "pairsServed", methods.network),
    row("Chance that all are", "networkReliability", methods.network),
    row("Mean time to failure", "meanTimeToFailure", methods.networkLife),
    row("Mean faults to failure", "meanFaultsToFailure", methods.networkLife),
    [`From ${result.pair[0]} to ${result.pair[1]}`],
    row("Terminal reliability", "terminalReliability", methods.pair),
    row("Mean time to failure", "pairMeanTimeToFailure", methods.pairLife),
  ]);
  const notes = present([
    isSampled &&
      `Brackets hold 95% intervals, with seed ${result.seed}; more --samples narrow them.`,
    hasChoice && "A run lies between the firmware's two columns, as traffic and chance decide.",
    result.undecided && `The firmware is not judged: ${result.undecided}.`,
    ...result.notes,
  ]);
  return paragraphs([aligned(setup), aligned(table), notes]);
}
