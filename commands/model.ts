/** Analytic estimates of an experiment, with no simulation. */
import type { Modelled } from "../analysis/index.js";
import type { Diagnostic } from "../assembler/index.js";
import {
  type Experiment,
  type ExperimentInput,
  type ModelFacts,
  type ModelRow,
  type ModelSubject,
  type Settings,
  type UnfitModel,
  VERSION,
  checkExperiment,
  checkLoads,
  factsOf,
  fitModel,
  modelSubject,
  modelsNamed,
} from "../experiments/index.js";
import type { Host } from "../formats/index.js";
import { InputError, pick, toDigits, unlessRefused, upTo } from "../support/index.js";

const MODEL_FORMAT = "flitwork-model";
const DEFAULT_LOADS = 10;

export interface ModelOptions extends Host {
  /** Use only the model of this name. */
  readonly model?: string;
  /** By default, the experiment's load; with none, ten up to the most that its traffic allows. */
  readonly loads?: readonly number[];
}

export interface ModelEstimates extends ModelFacts {
  /** Settings that the experiment left open and that this model needed. Add them to simulate the same network. */
  readonly chosen: Partial<Settings>;
  readonly rows: readonly ModelRow[];
}

export interface ModelResult {
  readonly format: typeof MODEL_FORMAT;
  readonly formatVersion: 1;
  readonly version: string;
  /** The best first. Settings are chosen only if no model applies without them. */
  readonly models: readonly ModelEstimates[];
  readonly unfit: readonly UnfitModel[];
  readonly warnings: readonly Diagnostic[];
  /** The experiment as it was given, with its defaults. */
  readonly experiment: Experiment;
}

/** The switches that the models are about. Each model takes the first that suits it. */
const SWITCHES: readonly Partial<Settings>[] = [
  { queues: "output" },
  { queues: "none" },
  { queues: "output", bufferFlits: 64 },
  { queues: "input" },
  { queues: "input", sourceQueue: "discard" },
  { queues: "input", bufferFlits: 1, sourceQueue: "discard" },
  { queues: "none", selection: "random" },
];

type Variant = readonly [chosen: Partial<Settings>, subject: ModelSubject];

/** The experiment with each kind of switch that goes with all that it gives. */
function buildVariants(
  input: ExperimentInput,
  { network, program, traffic }: Experiment,
  routes: Modelled,
  host: Host,
): Variant[] {
  return SWITCHES.flatMap((settings): Variant[] => {
    const names = Object.keys(settings) as (keyof Settings)[];
    const open = names.filter((name) => input[name] === undefined);
    const clashes = names.some((name) => (input[name] ?? settings[name]) !== settings[name]);
    if (open.length === 0 || clashes) return [];
    const chosen = pick(settings, open);
    const variant = { ...input, network, program, traffic, ...chosen };
    const subject = unlessRefused(() => modelSubject(variant, host));
    if (!subject) return [];
    const { modelled } = subject;
    return [
      [
        chosen,
        typeof modelled === "string" ? subject : { ...subject, modelled: { ...modelled, routes } },
      ],
    ];
  });
}

function loadsFor(
  asked: readonly number[] | undefined,
  { mostLoad }: ModelSubject,
): readonly number[] {
  const most = Math.floor(mostLoad * 1e6) / 1e6;
  const beyond = asked?.find((load) => load > mostLoad * (1 + 1e-9));
  if (beyond !== undefined)
    throw new InputError(
      `found ${beyond}, but with this traffic some terminal would have to create more than a packet a cycle; use at most ${most}`,
      ["loads"],
    );
  const step = (at: number): number => toDigits((most * (at + 1)) / DEFAULT_LOADS, 7);
  return asked ?? upTo(DEFAULT_LOADS).map(step);
}

export function model(experiment: ExperimentInput, options: ModelOptions = {}): ModelResult {
  const input = checkExperiment(experiment);
  const wanted = modelsNamed(options.model);
  const asked = checkLoads(options.loads) ?? (input.load === undefined ? undefined : [input.load]);
  const given = modelSubject(input, options);
  const models: ModelEstimates[] = [];
  const unfit = new Map<string, UnfitModel>();
  const tryAll = (variants: readonly Variant[]): void => {
    for (const each of wanted) {
      for (const [chosen, subject] of variants) {
        const fitted = fitModel(each, subject);
        if (typeof fitted === "function") {
          models.push({ ...factsOf(each), chosen, rows: loadsFor(asked, subject).map(fitted) });
          unfit.delete(each.name);
          break;
        }
        if (subject === given) unfit.set(each.name, fitted);
      }
    }
  };
  tryAll([[{}, given]]);
  if (models.length === 0 && typeof given.modelled !== "string")
    tryAll(buildVariants(input, given.experiment, given.modelled, options));
  return {
    format: MODEL_FORMAT,
    formatVersion: 1,
    version: VERSION,
    models,
    unfit: [...unfit.values()],
    warnings: given.warnings,
    experiment: { ...given.experiment, load: input.load },
  };
}
