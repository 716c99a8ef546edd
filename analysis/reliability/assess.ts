/** The reliability of some pairs: exact if that is quick, and otherwise from as many samples as are. */
import type { Outages } from "../../network/index.js";
import { InputError, binomial, grouped } from "../../support/index.js";
import type { Topology } from "../../topology/index.js";
import type { Progress } from "../verifier/parallel.js";
import { MOST_SETS, tryEverySet, tryEverySetOfSize } from "./exact.js";
import type { FailureTimes } from "./failure-times.js";
import type { FaultLevel, Lifetime, Service } from "./figures.js";
import { FirmwareConnectivity, type RoutingFirmware } from "./firmware-connectivity.js";
import { GraphConnectivity } from "./graph-connectivity.js";
import type { ConnectivityOracle, Pairs, WorkMeter } from "./oracle.js";
import { type Repeat, sampleLifetime, sampleService } from "./sampled.js";

export interface ReliabilityProblem {
  readonly topology: Topology;
  /** What has failed already. */
  readonly outages: Outages;
  readonly failureTimes: FailureTimes;
  /** With no firmware, only the graph is assessed. */
  readonly routed: RoutingFirmware | undefined;
  readonly level: FaultLevel;
  readonly seed: number;
  readonly samples?: number;
  readonly exact?: boolean;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Method {
  readonly exact: boolean;
  /** Sets of faults, or orders of failure. */
  readonly tried: number;
}

/** Each list has a figure for the graph and, with firmware, for some of its choices and for every choice. */
export interface Assessment {
  /** Pairs that are not served even with no random fault. */
  readonly lostAtStart: readonly number[];
  readonly service: readonly Service[];
  readonly life: readonly Lifetime[];
  readonly methods: Readonly<Record<"service" | "life", Method>>;
  readonly supposes?: Readonly<Record<"occupancy" | "state", boolean>>;
  readonly loadError?: string;
}

const STEPS = { exact: 2 ** 28, sampled: 2 ** 27, betweenReports: 2 ** 21 };
/** The first few samples show what one costs, and so which of these there is time for. */
const [FIRST_SAMPLES, SAMPLE_COUNTS] = [10, [30, 50, 100, 200, 500, 1000, 2000, 5000, 10_000]];

/** Counts the work, and reports progress as it passes. */
class WorkCounter {
  steps = 0;
  done = 0;
  private nextReport = 0;
  private stage = "";
  private total = 0;

  constructor(private readonly onProgress: ReliabilityProblem["onProgress"]) {}

  readonly meter: WorkMeter = (steps) => {
    if ((this.steps += steps) < this.nextReport) return;
    this.nextReport = this.steps + STEPS.betweenReports;
    this.onProgress?.({ stage: this.stage, done: this.done, total: this.total });
  };

  begin(stage: string, total: number, done = 0): void {
    [this.stage, this.total, this.done] = [stage, total, done];
  }
}

/** `label` names the pairs, for reports of progress. Throws `Undecidable` where the verifier would give up. */
export function assess(problem: ReliabilityProblem, pairs: Pairs, label: string): Assessment {
  const { topology, outages, failureTimes, routed, level, seed, samples, exact } = problem;
  const { parts } = failureTimes;
  const setsOfCount = "faultCount" in level ? binomial(parts, level.faultCount) : Infinity;
  if (exact && Math.min(2 ** parts, setsOfCount) > MOST_SETS)
    throw new InputError(
      `${grouped(parts)} parts can fail in more ways than the limit of ${grouped(MOST_SETS)}; give a small count of faults, or leave this out and they are sampled`,
      ["exact"],
    );
  const work = new WorkCounter(problem.onProgress);
  const graph = new GraphConnectivity(topology.graph, pairs, work.meter);
  const firmware = routed && new FirmwareConnectivity(topology, outages, routed, pairs, work.meter);
  const oracle: ConnectivityOracle = {
    lost: (each) => graph.lost(each).concat(firmware?.lost(each) ?? []),
    firstLoss: (each) => graph.firstLoss(each).concat(firmware?.firstLoss(each) ?? []),
  };
  const count = pairs.sources.length * pairs.destinations.length;
  const trials = { oracle, failureTimes, pairs: count, seed };

  work.begin(`finding the routes of ${label}`, 1);
  failureTimes.repair();
  const lostAtStart = oracle.lost(failureTimes);
  const stepsPerSet = work.steps + 100 + 4 * parts;
  const triesAll = (sets: number): boolean =>
    sets <= MOST_SETS && (exact || (samples === undefined && sets * stepsPerSet <= STEPS.exact));

  const methods = { service: { exact: true, tried: 0 }, life: { exact: true, tried: 0 } };
  const trying = (sets: number): ((done: number) => void) => {
    methods.service.tried = methods.life.tried = sets;
    work.begin(`trying every set of faults on ${label}`, sets);
    return (done) => (work.done = done);
  };
  const sampling =
    (figures: keyof typeof methods, stage: string): Repeat =>
    (draw) => {
      const before = work.steps;
      let total = samples ?? SAMPLE_COUNTS[0];
      for (let done = 0; done < total; done++) {
        if (done === FIRST_SAMPLES && samples === undefined) {
          const each = (work.steps - before) / done + 8 * parts;
          total = SAMPLE_COUNTS.findLast((wanted) => wanted * each <= STEPS.sampled) ?? total;
        }
        work.begin(stage, total, done);
        draw();
      }
      methods[figures] = { exact: false, tried: total };
    };
  const serviceAlone = (): Service[] => {
    if ("faultCount" in level && triesAll(setsOfCount))
      return tryEverySetOfSize(level.faultCount, trials, trying(setsOfCount));
    return sampleService(level, trials, sampling("service", `sampling faults on ${label}`));
  };
  const figures = triesAll(2 ** parts)
    ? tryEverySet(level, trials, trying(2 ** parts))
    : {
        service: serviceAlone(),
        life: sampleLifetime(trials, sampling("life", `sampling lives of ${label}`)),
      };
  const [supposes, loadError] = [firmware?.finder.supposes, firmware?.loadError];
  return { lostAtStart, ...figures, methods, supposes, loadError };
}
