/** The one description of a run. Flags, files and the library all give this, and results embed it. */
import * as z from "zod/mini";
import { checkImage } from "../assembler/index.js";
import type { Image } from "../isa/index.js";
import { type ListedPacket, type PatternSpec, findPattern } from "../network/index.js";
import {
  type FieldPath,
  InputError,
  LIMITS,
  checked,
  decimal,
  expecting,
  inField,
  integer,
  list,
  mapping,
  quote,
} from "../support/index.js";
import { parseNetwork, printNetwork } from "../topology/index.js";
import { FIELDS, type Settings } from "./fields.js";

export const EXPERIMENT_VERSION = 1;

/** A program's text. `includes` holds each file that it includes, by its path from where `name` is. */
export interface ProgramSource {
  readonly name?: string;
  readonly source: string;
  readonly includes?: Readonly<Record<string, string>>;
}

/** A bundled program's name, a program's text (a string of several lines will do), or an assembled image. */
export type ProgramSpec = string | ProgramSource | { readonly image: Image };

export interface PacketList {
  /** `flits` defaults to the experiment's `packetFlits`. */
  readonly packets: readonly (Omit<ListedPacket, "flits"> & { readonly flits?: number })[];
}

export type TrafficSpec = string | PatternSpec | PacketList;

export interface ReprogramSpec {
  readonly cycle: number;
  readonly program: ProgramSpec;
  /** Empty the network first. True by default. */
  readonly drain?: boolean;
}

/** An experiment as it is written. Anything left out has a default. */
export interface ExperimentInput extends Partial<Settings> {
  readonly version?: typeof EXPERIMENT_VERSION;
  /** Such as `mesh:k=16,n=2`. It may be left out if the program has a `.topology`. */
  readonly network?: string;
  readonly program?: ProgramSpec;
  readonly traffic?: TrafficSpec;
  readonly reprogram?: readonly ReprogramSpec[];
}

/** An experiment with its defaults filled in and its firmware embedded. A list of packets has no `load`. */
export interface Experiment extends Required<Omit<ExperimentInput, "load">> {
  readonly load?: number;
}

const text = z.string(expecting("text"));
const anything = z.optional(z.unknown());
const terminal = integer(0, 2 ** 31);

const TOP = mapping({
  version: z.optional(
    z.literal(
      EXPERIMENT_VERSION,
      expecting(`${EXPERIMENT_VERSION}; a file of a later version needs a later Flitwork`),
    ),
  ),
  network: anything,
  program: anything,
  traffic: anything,
  ...Object.fromEntries(
    Object.entries(FIELDS).map(([name, { schema }]) => [name, z.optional(schema as z.ZodMiniType)]),
  ),
  reprogram: anything,
});

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Checks all that can be checked without the network, and leaves out fields that have no value. */
export function checkExperiment(data: unknown): ExperimentInput {
  const given = isMapping(data)
    ? Object.fromEntries(
        Object.entries(data).filter(([, value]) => value !== undefined && value !== null),
      )
    : data;
  // A later version's fields would be unknown here, and that would be the wrong thing to say.
  if (isMapping(given)) checked(TOP.shape.version, given.version, ["version"]);
  const { network, program, traffic, reprogram, ...settings } = checked(TOP, given);
  return {
    ...settings,
    ...(network !== undefined && { network: checkNetwork(network) }),
    ...(program !== undefined && { program: checkProgram(program, ["program"]) }),
    ...(traffic !== undefined && { traffic: checkTraffic(traffic) }),
    ...(reprogram !== undefined && { reprogram: checkReprogram(reprogram) }),
  };
}

/** Text, or `{topology: mesh, k: 4}`, whose parameters may also be under `params`. */
function checkNetwork(network: unknown): string {
  if (!isMapping(network))
    return checked(
      z.string(expecting("a topology with its parameters, such as mesh:k=8,n=2")),
      network,
      ["network"],
    );
  const { topology, params, ...rest } = network;
  const spec = parseNetwork(checked(text, topology, ["network", "topology"]));
  const numbers = z.record(
    text,
    integer(0, Number.MAX_SAFE_INTEGER),
    expecting("a mapping of parameters"),
  );
  const given = {
    ...checked(numbers, params ?? {}, ["network", "params"]),
    ...checked(numbers, rest, ["network"]),
  };
  return printNetwork({ ...spec, params: { ...spec.params, ...given } });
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
  try {
    return { image: checkImage(image) };
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(error.problem, [...field, "image", ...error.field])
      : error;
  }
}

function checkTraffic(traffic: unknown): TrafficSpec {
  if (typeof traffic === "string")
    return checkTraffic(inField(["traffic"], () => patternFromText(traffic)));
  if (isMapping(traffic) && "packets" in traffic) {
    const packet = mapping({
      cycle: integer(0, LIMITS.cycles - 1),
      source: terminal,
      destination: terminal,
      flits: z.optional(FIELDS.packetFlits.schema),
    });
    return checked(mapping({ packets: list(packet, 1) }), traffic, ["traffic"]);
  }
  checked(
    z.custom(isMapping, expecting("a pattern's name, or a mapping with a pattern or with packets")),
    traffic,
    ["traffic"],
  );
  const options = { terminals: z.optional(list(terminal, 1)), fraction: z.optional(decimal(0, 1)) };
  const { pattern, ...rest } = checked(
    mapping({ pattern: text, ...options, packets: anything }),
    traffic,
    ["traffic"],
  );
  const { name } = inField(["traffic", "pattern"], () => findPattern(pattern));
  const [option] = Object.keys(rest);
  if (name === "hot-spot")
    return { pattern: name, terminals: rest.terminals, fraction: rest.fraction };
  if (option)
    throw new InputError(`only hot-spot traffic has this field; ${name} has no options`, [
      "traffic",
      option,
    ]);
  return name;
}

/** `hot-spot:terminal=5,fraction=0.2`. `terminal` may be given more than once. */
function patternFromText(written: string): object {
  const [name, ...options] = written.split(/[:,]/).map((part) => part.trim());
  const spec: { pattern: string; terminals?: number[]; fraction?: number } = {
    pattern: findPattern(name).name,
  };
  for (const option of options) {
    const [, key, value] = /^(terminals?|fraction)\s*=\s*(\d*\.?\d+)$/.exec(option) ?? [];
    if (!key)
      throw new InputError(
        `found ${quote(option)}; a pattern's options are written as in hot-spot:terminal=5,fraction=0.2`,
      );
    if (key === "fraction") spec.fraction = Number(value);
    else spec.terminals = [...(spec.terminals ?? []), Number(value)];
  }
  return spec;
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
