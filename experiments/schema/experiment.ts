/** The one description of a run. Flags, files and the library all give this, and results embed it. */
import * as z from "zod/mini";
import { checkImage } from "../../assembler/index.js";
import type { Image } from "../../isa/index.js";
import type { EtaWeights } from "../../network/index.js";
import {
  type FieldPath,
  InputError,
  LIMITS,
  blaming,
  checked,
  expecting,
  integer,
  isMapping,
  list,
  mapping,
  once,
} from "../../support/index.js";
import { type TrafficSpec, checkTraffic } from "../traffic/catalogue.js";
import { type FaultSpec, checkFaults } from "./faults.js";
import { FIELDS, FIELD_NAMES, type OptionalSettings, type Settings } from "./fields.js";
import { type Network, checkNetwork } from "./network.js";
import { type ReconfigureSpec, checkEtaWeights, checkReconfigure } from "./reconfigure.js";

export const EXPERIMENT_VERSION = 1;

/** A program's text. `includes` holds each file that it includes, by its path from where `name` is. */
export interface ProgramSource {
  readonly name?: string;
  readonly source: string;
  readonly includes?: Readonly<Record<string, string>>;
}

/** A bundled program's name, a program's text (a string of several lines will do), or an assembled image. */
export type ProgramSpec = string | ProgramSource | { readonly image: Image };

export interface ReprogramSpec {
  readonly cycle: number;
  readonly program: ProgramSpec;
  /** Empty the network first. True by default. */
  readonly drain?: boolean;
}

/** An experiment as it is written. Anything left out has a default. */
export interface ExperimentInput extends Partial<Settings> {
  readonly version?: typeof EXPERIMENT_VERSION;
  /** Such as `mesh:k=16,n=2`, or a graph. It may be left out if the program has a `.topology`. */
  readonly network?: Network;
  readonly program?: ProgramSpec;
  readonly traffic?: TrafficSpec;
  readonly reprogram?: readonly ReprogramSpec[];
  readonly faults?: readonly FaultSpec[];
  /** Splits and merges of routers, or changes of cells' modes. */
  readonly reconfigure?: readonly ReconfigureSpec[];
  /** For the controller `eta`. */
  readonly etaWeights?: Partial<EtaWeights>;
}

type Reconfiguration = "reconfigure" | "etaWeights";

/** An experiment with its defaults filled in and its firmware embedded. A list of packets has no `load`. */
export interface Experiment
  extends
    Required<Omit<ExperimentInput, "load" | Reconfiguration | keyof OptionalSettings>>,
    Pick<ExperimentInput, Reconfiguration>,
    Partial<OptionalSettings> {
  readonly load?: number;
}

const text = z.string(expecting("text"));
const anything = z.optional(z.unknown());

const VERSION_SCHEMA = z.optional(
  z.literal(
    EXPERIMENT_VERSION,
    expecting(`${EXPERIMENT_VERSION}; a file of a later version needs a later Flitwork`),
  ),
);

/** The fields before the settings, and those after them. Each has a check of its own. */
const FIRST = { version: VERSION_SCHEMA, network: anything, program: anything, traffic: anything };
const LAST = { reprogram: anything, faults: anything, reconfigure: anything, etaWeights: anything };

export const EXPERIMENT_KEYS = [...Object.keys(FIRST), ...FIELD_NAMES, ...Object.keys(LAST)];

const settingSchemas = new Map(
  FIELD_NAMES.map((name) => [name, once(() => z.optional<z.ZodMiniType>(FIELDS[name].schema()))]),
);

/** It has only the settings that are given, unless there is an unknown field, whose error suggests from them all. */
function schemaFor(given: unknown): z.ZodMiniObject<typeof FIRST & typeof LAST, z.core.$strict> {
  const names = isMapping(given) ? Object.keys(given) : [];
  const areKnown = names.every((name) => EXPERIMENT_KEYS.includes(name));
  const settings = [...settingSchemas]
    .filter(([name]) => !areKnown || names.includes(name))
    .map(([name, schema]) => [name, schema()] as const);
  return mapping(
    { ...FIRST, ...Object.fromEntries(settings), ...LAST },
    "the manual's docs/reference/experiments.md",
  );
}

/** Checks all that can be checked without the network, and leaves out fields that have no value. */
export function checkExperiment(data: unknown): ExperimentInput {
  const given = isMapping(data)
    ? Object.fromEntries(
        Object.entries(data).filter(([, value]) => value !== undefined && value !== null),
      )
    : data;
  // A later version's fields would be unknown here, and that would be the wrong thing to say.
  if (isMapping(given)) checked(VERSION_SCHEMA, given.version, ["version"]);
  const { network, program, traffic, reprogram, faults, reconfigure, etaWeights, ...settings } =
    checked(schemaFor(given), given);
  return {
    ...settings,
    ...(network !== undefined && { network: checkNetwork(network) }),
    ...(program !== undefined && { program: checkProgram(program, ["program"]) }),
    ...(traffic !== undefined && { traffic: checkTraffic(traffic) }),
    ...(reprogram !== undefined && { reprogram: checkReprogram(reprogram) }),
    ...(faults !== undefined && { faults: checkFaults(faults) }),
    ...(reconfigure !== undefined && { reconfigure: checkReconfigure(reconfigure) }),
    ...(etaWeights !== undefined && { etaWeights: checkEtaWeights(etaWeights) }),
  };
}

export function checkProgram(program: unknown, field: FieldPath): ProgramSpec {
  if (!isMapping(program))
    return checked(
      z.string(expecting("a bundled program's name, a file, or a mapping with its source")),
      program,
      field,
    );
  if (!("image" in program)) {
    const includes = z.optional(
      z.record(text, text, expecting("a mapping from each file's name to its text")),
    );
    return checked(mapping({ name: z.optional(text), source: text, includes }), program, field);
  }
  const { image } = checked(mapping({ image: z.unknown() }), program, field);
  const inImage = (error: InputError): FieldPath => [...field, "image", ...error.field];
  return { image: blaming(inImage, () => checkImage(image)) };
}

function checkReprogram(reprogram: unknown): ReprogramSpec[] {
  const change = mapping({
    cycle: integer(0, LIMITS.cycles),
    program: anything,
    drain: z.optional(z.boolean(expecting("true or false"))),
  });
  const changes = checked(list(change, 0, 1000), isMapping(reprogram) ? [reprogram] : reprogram, [
    "reprogram",
  ]);
  return changes.map(({ cycle, program, drain = true }, at) => {
    if (at > 0 && cycle < changes[at - 1].cycle) {
      throw new InputError(
        `found ${cycle}, but changes go in order, so it must be at least ${changes[at - 1].cycle}`,
        ["reprogram", at, "cycle"],
      );
    }
    return { cycle, program: checkProgram(program, ["reprogram", at, "program"]), drain };
  });
}

export function isFileName(name: string): boolean {
  return /[./\\]/.test(name) && !name.includes("\n");
}
