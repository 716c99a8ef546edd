/** From `mesh:k=16,n=2` to a topology's definition and its checked parameters. */
import { InputError, parseInteger, quote, unknownName } from "../support/index.js";
import { TOPOLOGIES } from "./catalogue.js";
import type { TopologyDefinition, TopologyParams } from "./definition.js";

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

export function printNetwork({ topology, params = {} }: NetworkSpec): string {
  const settings = Object.entries(params).map(([name, value]) => `${name}=${value}`);
  return settings.length > 0 ? `${topology}:${settings.join(",")}` : topology;
}

export function findTopology(id: string): TopologyDefinition {
  const definition = TOPOLOGIES.find((topology) => topology.id === id.toLowerCase());
  if (definition) return definition;
  const ids = TOPOLOGIES.map((topology) => topology.id);
  throw new InputError(unknownName("topology", id, ids));
}

/** Checks `given`, and fills in the defaults. */
export function resolveParams(
  definition: TopologyDefinition,
  given: TopologyParams,
): TopologyParams {
  const { id, parameters, mixedRadix } = definition;
  const params = Object.fromEntries(parameters.map((each) => [each.name, each.default]));
  const dimensions = given.n ?? params.n;
  for (const [name, value] of Object.entries(given)) {
    const dimension = mixedRadix ? /^k(0|[1-9]\d*)$/.exec(name)?.[1] : undefined;
    const parameter = parameters.find((each) => each.name === (dimension ? "k" : name));
    if (!parameter) {
      const names = [...parameters.map((each) => each.name), ...(mixedRadix ? ["k0", "k1"] : [])];
      throw new InputError(unknownName(`${id} parameter`, name, names));
    }
    if (!Number.isInteger(value) || value < parameter.least) {
      throw new InputError(
        `${name} of a ${id} must be a whole number of at least ${parameter.least}, but is ${value}`,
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
