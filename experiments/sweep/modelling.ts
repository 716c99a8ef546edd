/** Which analytic models apply to an experiment. */
import { type Estimate, MODELS, type Model, type Modelled } from "../../analysis/index.js";
import type { Host } from "../../formats/index.js";
import { InputError, maximum, overridden, unknownName } from "../../support/index.js";
import { type Prepared, prepare } from "../plan/plan.js";
import type { Experiment, ExperimentInput } from "../schema/experiment.js";
import { asPattern } from "../traffic/catalogue.js";
import { buildDemand } from "../traffic/synthetic/demand.js";

export type ModelFacts = Pick<Model, "name" | "summary" | "source" | "assumptions">;

export interface ModelRow extends Estimate {
  readonly offeredLoad: number;
}

export interface UnfitModel extends Pick<Model, "name" | "summary"> {
  /** Such as `it needs --queues output`. */
  readonly reason: string;
}

export interface ModelSubject extends Pick<Prepared, "warnings"> {
  readonly experiment: Experiment;
  /** The experiment as models take it, or the reason why no model can. */
  readonly modelled: Modelled | string;
  /** The load at which some terminal creates a packet in every cycle. */
  readonly mostLoad: number;
}

const UNMODELLED = {
  burst: "bursts",
  schedule: "schedule",
  batch: "batches",
  requests: "replies",
  sizes: "mixed sizes",
  outstanding: "limit on outstanding packets",
} as const;

/** The model that is named, or all of them. */
export function modelsNamed(name: string | undefined): readonly Model[] {
  const found = MODELS.filter((each) => name === undefined || each.name === name);
  if (found.length > 0) return found;
  const names = MODELS.map((each) => each.name);
  throw new InputError(unknownName("model", String(name), names), ["model"]);
}

export function factsOf({ name, summary, source, assumptions }: Model): ModelFacts {
  return { name, summary, source, assumptions };
}

/** The experiment is checked as for a run. */
export function modelSubject(input: ExperimentInput, host: Host): ModelSubject {
  const { experiment, plan, programs, warnings } = prepare(
    input,
    overridden(host, { isOnlyChecked: true }),
  );
  const lacking = (need: string): ModelSubject => ({
    experiment,
    warnings,
    modelled: `it needs ${need}`,
    mostLoad: 1,
  });
  const written = asPattern(experiment.traffic);
  if (!written) return lacking("traffic from a pattern or a matrix");
  for (const [field, words] of Object.entries(UNMODELLED))
    if (field in written) return lacking(`traffic with no ${words}`);
  if (experiment.messageFlits !== undefined) return lacking("traffic with no messages");
  if (experiment.reprogram.length > 0) return lacking("one program for the whole run");
  if (experiment.twins !== undefined) return lacking("whole switches, not twins");
  if (plan.reconfiguring) return lacking("a network that keeps one form for the whole run");
  if (plan.router.silentFaults) return lacking("no jammed switch or hidden failure");
  if (plan.router.outages?.isTimed) return lacking("every failure to be there from cycle 0");
  const [{ topology, image }] = programs;
  const { packetFlits, seed } = experiment;
  const [demand, traffic] = buildDemand(written, topology, seed, host);
  return {
    experiment,
    warnings,
    modelled: {
      topology,
      image,
      settings: plan.router,
      traffic: { ...traffic },
      shares: demand.shares(),
    },
    mostLoad: Math.min(1, packetFlits / maximum(demand.rates ?? [1])),
  };
}

/** A function that gives the model's estimate at any load, or the reason why the model does not apply. */
export function fitModel(
  model: Model,
  { modelled }: ModelSubject,
): ((load: number) => ModelRow) | UnfitModel {
  const { name, summary } = model;
  const fitted = typeof modelled === "string" ? modelled : model.fit(modelled);
  return typeof fitted === "string"
    ? { name, summary, reason: fitted }
    : (offeredLoad) => ({ offeredLoad, ...fitted(offeredLoad) });
}
