/** The reliability of some pairs: exact if that is quick, and otherwise from as many samples as are. */
import type { Outages } from "../../network/index.js";
import { InputError, grouped } from "../../support/index.js";
import type { Topology } from "../../topology/index.js";
import type { Progress } from "../verifier/parallel.js";
import { Connectivity } from "./connectivity.js";
import type { Damage } from "./damage.js";
import { MOST_SETS, binomial, everySet, everySetOf } from "./exact.js";
import type { FaultLevel, Life, Service } from "./figures.js";
import { FirmwareReach, type Routed } from "./firmware-reach.js";
import type { Judge, Meter, Pairs } from "./judge.js";
import { type Repeat, sampleLife, sampleService } from "./sampled.js";

export interface Question {
  readonly topology: Topology;
  /** What has failed already. */
  readonly outages: Outages;
  readonly damage: Damage;
  /** Without it, only the graph is judged. */
  readonly routed: Routed | undefined;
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

/** Each list is for the graph; and then, if there is firmware, for some of its choices and for every one. */
export interface Assessment {
  /** Pairs that are not served even with no random fault. */
  readonly lostAtStart: readonly number[];
  readonly service: readonly Service[];
  readonly life: readonly Life[];
  readonly methods: Readonly<Record<"service" | "life", Method>>;
  readonly supposes?: Readonly<Record<"occupancy" | "state", boolean>>;
  readonly loadError?: string;
}

const STEPS = { exact: 2 ** 28, sampled: 2 ** 27, betweenReports: 2 ** 21 };
/** The first few samples show what one costs, and so which of these there is time for. */
const [FIRST_SAMPLES, SAMPLE_COUNTS] = [10, [30, 50, 100, 200, 500, 1000, 2000, 5000, 10_000]];

/** Counts the work, and reports progress as it passes. */
class Effort {
  steps = 0;
  done = 0;
  private nextReport = 0;
  private stage = "";
  private total = 0;

  constructor(private readonly onProgress: Question["onProgress"]) {}

  readonly meter: Meter = (steps) => {
    if ((this.steps += steps) < this.nextReport) return;
    this.nextReport = this.steps + STEPS.betweenReports;
    this.onProgress?.({ stage: this.stage, done: this.done, total: this.total });
  };

  begin(stage: string, total: number, done = 0): void {
    [this.stage, this.total, this.done] = [stage, total, done];
  }
}

/** `subject` names the pairs, for reports of progress. Throws `Undecidable` where the verifier would give up. */
export function assess(question: Question, pairs: Pairs, subject: string): Assessment {
  const { topology, outages, damage, routed, level, seed, samples, exact } = question;
  const { parts } = damage;
  const setsOfCount = "faultCount" in level ? binomial(parts, level.faultCount) : Infinity;
  if (exact && Math.min(2 ** parts, setsOfCount) > MOST_SETS)
    throw new InputError(
      `${grouped(parts)} parts can fail in more ways than the limit of ${grouped(MOST_SETS)}; give a small count of faults, or leave this out and they are sampled`,
      ["exact"],
    );
  const effort = new Effort(question.onProgress);
  const graph = new Connectivity(topology.graph, pairs, effort.meter);
  const firmware = routed && new FirmwareReach(topology, outages, routed, pairs, effort.meter);
  const judge: Judge = {
    lost: (each) => graph.lost(each).concat(firmware?.lost(each) ?? []),
    firstLoss: (each) => graph.firstLoss(each).concat(firmware?.firstLoss(each) ?? []),
  };
  const count = pairs.sources.length * pairs.destinations.length;

  effort.begin(`finding the routes of ${subject}`, 1);
  damage.repair();
  const lostAtStart = judge.lost(damage);
  const stepsPerSet = effort.steps + 100 + 4 * parts;
  const triesAll = (sets: number): boolean =>
    sets <= MOST_SETS && (exact || (samples === undefined && sets * stepsPerSet <= STEPS.exact));

  const methods = { service: { exact: true, tried: 0 }, life: { exact: true, tried: 0 } };
  const trying = (sets: number): ((done: number) => void) => {
    methods.service.tried = methods.life.tried = sets;
    effort.begin(`trying every set of faults on ${subject}`, sets);
    return (done) => (effort.done = done);
  };
  const sampling =
    (figures: keyof typeof methods, stage: string): Repeat =>
    (draw) => {
      const before = effort.steps;
      let total = samples ?? SAMPLE_COUNTS[0];
      for (let done = 0; done < total; done++) {
        if (done === FIRST_SAMPLES && samples === undefined) {
          const each = (effort.steps - before) / done + 8 * parts;
          total = SAMPLE_COUNTS.findLast((wanted) => wanted * each <= STEPS.sampled) ?? total;
        }
        effort.begin(stage, total, done);
        draw();
      }
      methods[figures] = { exact: false, tried: total };
    };
  const serviceAlone = (): Service[] => {
    if ("faultCount" in level && triesAll(setsOfCount))
      return everySetOf(level.faultCount, judge, damage, count, trying(setsOfCount));
    const repeat = sampling("service", `sampling faults on ${subject}`);
    return sampleService(level, judge, damage, count, seed, repeat);
  };
  const figures = triesAll(2 ** parts)
    ? everySet(level, judge, damage, count, trying(2 ** parts))
    : {
        service: serviceAlone(),
        life: sampleLife(judge, damage, seed, sampling("life", `sampling lives of ${subject}`)),
      };
  const [supposes, loadError] = [firmware?.finder.supposes, firmware?.loadError];
  return { lostAtStart, ...figures, methods, supposes, loadError };
}
