/** Traffic on a schedule, with its files read: what each phase demands of the network. */
import { type Host, PlacedError } from "../../../formats/index.js";
import { type Demand, type PacketKind, type Phase, matrixDemand } from "../../../network/index.js";
import {
  type FieldPath,
  InputError,
  blaming,
  checked,
  maxBy,
  sum,
  toDigits,
} from "../../../support/index.js";
import type { Topology } from "../../../topology/index.js";
import { isFlowText } from "../flows/schema.js";
import type { PlaceContext } from "../kind.js";
import { hasUrgency } from "../urgency.js";
import { buildDemand, meanFlits, sizedMatrix } from "./demand.js";
import type { PhaseSpec } from "./schedule-schema.js";
import { patternTrafficSchema, type PatternTraffic, checkPatternTraffic } from "./schema.js";
import { patternFromText } from "./shorthand.js";

/** Sums of decimals that are meant to come to 1 may pass it by this much. */
const ROUNDING = 1e-9;

/**
 * As `buildDemand`, for traffic that may have a schedule. The demand is then the mean of the phases', each taken once, by
 * its rate, with the busiest one's pattern.
 */
export function phasedDemand(
  traffic: PatternTraffic,
  kinds: readonly PacketKind[],
  { topology, seed, host }: PlaceContext,
): [Demand, PatternTraffic, Phase[]?] {
  if (!traffic.schedule) return buildDemand(traffic, topology, seed, host);
  const flits = sum(meanFlits(kinds));
  const read = (written: PhaseSpec): [Phase, PhaseSpec] => {
    const { cycle = 0, rates, pattern = "uniform", load = 0 } = written;
    if (rates === undefined)
      return [
        { cycle, demand: patternDemand(pattern, topology, seed, host), rate: load / flits },
        written,
      ];
    const rows = sizedMatrix(rates, topology, host);
    const totals = rows.map(sum);
    const over = totals.findIndex((total) => total > 1 + ROUNDING);
    if (over >= 0)
      throw new InputError(
        `the row for terminal ${over} adds up to ${toDigits(totals[over], 6)}, but a terminal creates at most 1 packet a cycle`,
      );
    const rate = sum(totals) / rows.length;
    const demand = rate > 0 ? matrixDemand(rows) : buildDemand({}, topology, seed, host)[0];
    return [
      { cycle, demand, rate },
      { cycle, rates: rows },
    ];
  };
  const both = traffic.schedule.map((written, at) => {
    const blame = (error: InputError): FieldPath | false => {
      const within = written.rates === undefined ? ["pattern"] : ["rates", ...error.field.slice(2)];
      return !(error instanceof PlacedError) && ["traffic", "schedule", at, ...within];
    };
    return blaming(blame, () => read(written));
  });
  const phases = both.map(([phase]) => phase);
  return [meanDemand(phases), { ...traffic, schedule: both.map(([, written]) => written) }, phases];
}

/** The demand of a pattern that is written on one line, for a phase or a flow. */
export function patternDemand(text: string, topology: Topology, seed: number, host: Host): Demand {
  const refuse = (): never => {
    throw new InputError("a phase or a flow takes only a pattern's own options here");
  };
  if (isFlowText(text)) refuse();
  const spec = checkPatternTraffic(checked(patternTrafficSchema(), patternFromText(text)));
  const { sizes, requests, burst, batch, outstanding, rate, ...own } =
    typeof spec === "string" ? { pattern: spec } : spec;
  if ((sizes ?? requests ?? burst ?? batch ?? outstanding ?? rate) !== undefined || hasUrgency(own))
    refuse();
  return buildDemand(own, topology, seed, host)[0];
}

function meanDemand(phases: readonly Phase[]): Demand {
  const total = sum(phases.map(({ rate }) => rate));
  const { demand } = maxBy(phases, (phase) => phase.rate);
  if (total === 0) return demand;
  return {
    pattern: demand.pattern,
    shares() {
      const each = phases.map(({ demand }) => demand.shares());
      return (source, destination) =>
        sum(phases.map(({ rate }, at) => rate * each[at](source, destination))) / total;
    },
  };
}

/** Packets per terminal per cycle, from one cycle up to another. */
export function meanRate(phases: readonly Phase[], from: number, to: number): number {
  const shares = phases.map(({ cycle, rate }, at) => {
    const cycles = Math.min(to, phases.at(at + 1)?.cycle ?? to) - Math.max(from, cycle);
    return (rate * Math.max(0, cycles)) / (to - from);
  });
  return sum(shares);
}
