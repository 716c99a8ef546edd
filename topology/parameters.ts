/** From `mesh:k=16,n=2` to a topology's definition and its checked parameters. */
import { InputError, parseInteger, quote, unknownName } from "../support/index.js";
import { BOOKSIM_NAMES } from "./booksim/family.js";
import * as catalogue from "./catalogue.js";
import {
  FAMILIES,
  MOST_DIMENSIONS,
  type TopologyDefinition,
  type TopologyParams,
} from "./definition.js";

/** Every topology, sorted by family and then by name. */
export const TOPOLOGIES: readonly TopologyDefinition[] = Object.values(catalogue).sort(
  (a, b) => FAMILIES.indexOf(a.family) - FAMILIES.indexOf(b.family) || (a.id < b.id ? -1 : 1),
);

const RADIX = { least: 2 };

export interface NetworkSpec {
  readonly topology: string;
  readonly params?: TopologyParams;
}

export function parseNetwork(text: string): NetworkSpec {
  const [, topology, settings = ""] = /^([^:]*)(?::(.*))?$/s.exec(text) ?? [];
  const params = new Map<string, number>();
  for (const setting of settings.split(",").filter((part) => part.trim() !== "")) {
    const [name, written, ...extra] = setting.split("=").map((part) => part.trim());
    if (written === undefined || extra.length > 0) {
      throw new InputError(`found ${quote(setting)}; write name=value, as in mesh:k=16,n=2`);
    }
    const value = parseInteger(written);
    if (value === undefined) {
      throw new InputError(`${name} must be a whole number, but is ${quote(written)}`);
    }
    if (params.has(name)) throw new InputError(`${name} is given twice; give it once`);
    params.set(name, value);
  }
  return { topology: topology.trim(), params: Object.fromEntries(params) };
}

/** Parses the list in a `.topology`. Commas separate both the networks and each one's parameters. */
export function parseNetworks(list: string): NetworkSpec[] {
  return list
    .split(/,(?![^,:]*=)/)
    .map((text) => parseNetwork(text.replace(/^\s*([\w-]+)[\s,]+(?=\w+\s*=)/, "$1:")));
}

export function printNetwork({ topology, params = {} }: NetworkSpec): string {
  const settings = Object.entries(params).map(([name, value]) => `${name}=${value}`);
  return settings.length > 0 ? `${topology}:${settings.join(",")}` : topology;
}

export function findTopology(id: string): TopologyDefinition {
  const name = BOOKSIM_NAMES.get(id.toLowerCase()) ?? id.toLowerCase();
  const definition = TOPOLOGIES.find((topology) => topology.id === name);
  if (definition) return definition;
  const ids = TOPOLOGIES.map((topology) => topology.id);
  throw new InputError(unknownName("topology", id, ids, "flitwork list"));
}

/** Checks `given`, and fills in the defaults. */
export function resolveParams(
  definition: TopologyDefinition,
  given: TopologyParams,
): TopologyParams {
  const { id, parameters, mixedRadix } = definition;
  const params = Object.fromEntries(parameters.map((each) => [each.name, each.default]));
  const dimensions = given.n ?? params.n;
  if (typeof mixedRadix === "function")
    for (let i = 0; i < Math.min(dimensions, MOST_DIMENSIONS); i++) params[`k${i}`] = mixedRadix(i);
  for (const [name, value] of Object.entries(given)) {
    const dimension = mixedRadix ? /^k(0|[1-9]\d*)$/.exec(name)?.[1] : undefined;
    const parameter = dimension ? RADIX : parameters.find((each) => each.name === name);
    if (!parameter) {
      const names = [...parameters.map((each) => each.name), ...(mixedRadix ? ["k0", "k1"] : [])];
      throw new InputError(unknownName(`${id} parameter`, name, names));
    }
    if (!Number.isInteger(value) || value < parameter.least) {
      throw new InputError(
        `${name} of ${id} must be a whole number of at least ${parameter.least}, but is ${value}`,
      );
    }
    if (dimension && dimensions >= 1 && Number(dimension) >= dimensions) {
      throw new InputError(
        `${name} names no dimension, since n is ${dimensions}; use k0 to k${dimensions - 1}, or raise n`,
      );
    }
    params[name] = value;
  }
  return params;
}
