/** Analytic estimates beside a sweep's curves. They are no part of its plan, so saved points serve with or without them. */
import type { Model } from "../../analysis/index.js";
import type { Host } from "../../formats/index.js";
import { InputError, mean, toDigits } from "../../support/index.js";
import type { ExperimentInput } from "../schema/experiment.js";
import { asPattern } from "../traffic/catalogue.js";
import {
  type ModelRow,
  type ModelSubject,
  type UnfitModel,
  factsOf,
  fitModel,
  modelSubject,
  modelsNamed,
} from "./modelling.js";
import type { SweepPlan } from "./sweep-plan.js";
import type { Curve, SweepResult } from "./sweep-result.js";

/** The steps of a model's line in a figure. */
const STEPS = 40;

type Fit = (load: number) => ModelRow;
type Overlay = { readonly model: Model; readonly fits: readonly Fit[] } | UnfitModel[];

const SHUFFLED = ["random-permutation", "derangement"];

/** Seeds are told apart only where they change the network or its traffic. */
function distinct(experiments: readonly ExperimentInput[]): ExperimentInput[] {
  const keyOf = (experiment: ExperimentInput): string =>
    JSON.stringify(
      experiment.faults?.length || SHUFFLED.includes(asPattern(experiment.traffic)?.pattern ?? "")
        ? experiment
        : { ...experiment, seed: undefined },
    );
  return [...new Map(experiments.map((each) => [keyOf(each), each])).values()];
}

function bestFit(models: readonly Model[], subjects: readonly ModelSubject[]): Overlay {
  const unfit: UnfitModel[] = [];
  for (const model of models) {
    const fits = subjects.map((subject) => fitModel(model, subject));
    if (fits.every((fit) => typeof fit === "function")) return { model, fits };
    unfit.push(...fits.filter((fit) => typeof fit !== "function").slice(0, 1));
  }
  return unfit;
}

function meanRow(fits: readonly Fit[], offeredLoad: number): ModelRow {
  const rows = fits.map((fit) => fit(offeredLoad));
  const latencies = rows.flatMap(({ meanLatency }) => meanLatency ?? []);
  return {
    offeredLoad,
    acceptedLoad: mean(rows.map(({ acceptedLoad }) => acceptedLoad)),
    meanLatency: latencies.length === rows.length ? mean(latencies) : null,
    droppedFraction: mean(rows.map(({ droppedFraction }) => droppedFraction)),
    ...(rows.some(({ unsettled }) => unsettled) && { unsettled: true }),
  };
}

function overlaid(curve: Curve, overlay: Overlay): Curve {
  if (Array.isArray(overlay)) return { ...curve, unfitModels: overlay };
  const own = curve.rows.map(({ offeredLoad }) => offeredLoad);
  const steps = Array.from({ length: STEPS }, (_, at) =>
    toDigits(((own.at(-1) ?? 0) * at) / STEPS, 12),
  );
  const loads = [...new Set([...own, ...steps.filter((load) => load > 0)])].sort((a, b) => a - b);
  const rows = loads.map((load) => meanRow(overlay.fits, load));
  return { ...curve, model: { ...factsOf(overlay.model), rows } };
}

export const unfitLines = (unfit: readonly UnfitModel[]): string[] =>
  unfit.map(({ name, reason }) => `  ${name}: ${reason}`);

/**
 * Gives a function that adds the named model's estimates to a result; or with `true`, those of the best model for each
 * curve. If no curve has a model, this throws now, before any point is run.
 */
export function planOverlay(
  { curves }: SweepPlan,
  name: string | true,
  host: Host,
): (result: SweepResult) => SweepResult {
  const models = modelsNamed(name === true ? undefined : name);
  const overlays = curves.map(({ experiments, hasLoad }) =>
    bestFit(
      models,
      distinct(experiments).map((each) =>
        modelSubject(hasLoad ? { ...each, load: 0 } : each, host),
      ),
    ),
  );
  if (overlays.every((overlay) => Array.isArray(overlay))) {
    const which = curves.length > 1 ? `any curve. For ${curves[0].label}` : curves[0].label;
    throw new InputError(
      [
        `${name === true ? "no model applies" : `${name} does not apply`} to ${which}:`,
        ...unfitLines(overlays[0]),
      ].join("\n"),
      ["model"],
    );
  }
  return (result) => ({
    ...result,
    curves: result.curves.map((curve, at) => overlaid(curve, overlays[at])),
  });
}

export function estimateAt({ model }: Curve, load: number): ModelRow | undefined {
  return model?.rows.find(({ offeredLoad }) => offeredLoad === load);
}
