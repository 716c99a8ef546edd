/** The kinds of traffic. Code outside this folder reaches them through the functions here, so a new kind needs no change there. */
import * as z from "zod/mini";
import { camelCase } from "../../formats/index.js";
import { PATTERNS } from "../../network/index.js";
import {
  InputError,
  LIMITS,
  checked,
  expecting,
  inField,
  isMapping,
  mapping,
  once,
  relativeTo,
} from "../../support/index.js";
import { FLOWS } from "./flows/kind.js";
import type { FlowSpec } from "./flows/schema.js";
import {
  type PlaceContext,
  type PlacedTraffic,
  type TrafficKind,
  type TrafficSettings,
  type TrafficTraits,
  refuseTraffic,
} from "./kind.js";
import { PACKET_LIST, type PacketList } from "./listed/packet-list.js";
import { TRACE, type TraceFile } from "./listed/trace.js";
import { MACHINE, defaultMachineDemand } from "./machine/kind.js";
import type { MachineSpec } from "./machine/schema.js";
import { SYNTHETIC } from "./synthetic/kind.js";
import type { PatternTraffic } from "./synthetic/schema.js";
import { patternFromText } from "./synthetic/shorthand.js";

/** Traffic that is drawn at random. */
export interface SyntheticTraffic extends PatternTraffic {
  /** In place of all else: flows, each with its own sources, destinations, rate, size and priority. */
  readonly flows?: readonly FlowSpec[];
  /** In place of all but `replyVcs`: processors that read and write memories. */
  readonly machine?: MachineSpec;
}

type TrafficMapping = SyntheticTraffic | PacketList | TraceFile;

/** A string is the one-line form that `--traffic` takes. Once it has been checked, it is only ever a pattern's name. */
export type TrafficSpec = string | TrafficMapping;

type AnyKind = TrafficKind<TrafficMapping, TrafficSpec, unknown>;

/** Traffic is of the first kind whose field it has, or else synthetic. */
export const TRAFFIC_KINDS: readonly AnyKind[] = [PACKET_LIST, TRACE, MACHINE, FLOWS, SYNTHETIC];

/** The names with which one line of traffic can begin. */
export const NAMED_TRAFFIC = [
  ...PATTERNS,
  ...TRAFFIC_KINDS.filter(({ isNamed }) => isNamed).map(({ field, summary }) => ({
    name: field,
    aliases: [],
    summary,
  })),
];

const FILE_FIELDS = TRAFFIC_KINDS.flatMap(({ fileFields = [] }) => fileFields);

const anyKindSchema = once(() =>
  mapping(
    Object.fromEntries(
      TRAFFIC_KINDS.flatMap(({ schema }) => Object.keys(schema().shape)).map((name) => [
        name,
        z.optional(z.unknown()),
      ]),
    ),
    "the manual's docs/reference/traffic.md",
  ),
);

const asMapping = (traffic: TrafficSpec = "uniform"): TrafficMapping =>
  typeof traffic === "string" ? { pattern: traffic } : traffic;

const kindOf = (traffic: object): AnyKind =>
  TRAFFIC_KINDS.find(({ field }) => Reflect.get(traffic, field) !== undefined) ?? SYNTHETIC;

/** The fields that a line of traffic stands for, not yet checked. */
export function trafficFromText(text: string): object {
  for (const kind of TRAFFIC_KINDS) {
    const fields = kind.fromText?.(text);
    if (fields) return fields;
  }
  return patternFromText(
    text,
    NAMED_TRAFFIC.map(({ name }) => name),
  );
}

export function checkTraffic(traffic: unknown): TrafficSpec {
  const path = ["traffic"];
  if (typeof traffic === "string")
    return checkTraffic(inField(path, () => trafficFromText(traffic)));
  const fields = TRAFFIC_KINDS.map(({ field }) => field).join(", ");
  const valid = expecting(`a pattern's name, or a mapping with one of ${fields}`);
  const written = checked(z.custom<Record<string, unknown>>(isMapping, valid), traffic, path);
  checked(anyKindSchema(), written, path);
  const kind = kindOf(written);
  const given = Object.entries(written).filter(([, value]) => value !== undefined);
  for (const [name] of given)
    if (!(name in kind.schema().shape))
      refuseTraffic(name, `it cannot be combined with ${kind.noun}, so leave this out`);
  return kind.check(checked(kind.schema(), Object.fromEntries(given), path));
}

/** Spells each field in camel case, and replaces the path of each file. */
function withPaths(traffic: unknown, replace: (path: string) => string, depth = 0): unknown {
  // No valid field is so deep, and the schema will say which one is wrong.
  if (depth > LIMITS.nesting) return traffic;
  if (Array.isArray(traffic)) return traffic.map((item) => withPaths(item, replace, depth + 1));
  // A list of packets names no file, and may be long.
  if (!isMapping(traffic) || PACKET_LIST.field in traffic) return traffic;
  const fields = Object.entries(traffic).map(([name, value]): [string, unknown] => {
    if (!FILE_FIELDS.includes(name)) return [camelCase(name), withPaths(value, replace, depth + 1)];
    // In place of a path, such a field holds the file's numbers, of which there may be millions.
    return [name, typeof value === "string" ? replace(value) : value];
  });
  return Object.fromEntries(fields);
}

/** Traffic as an experiment's file has it: its fields in any spelling, and its paths relative to that file. */
export const trafficInFile = (file: string, traffic: unknown): unknown =>
  withPaths(traffic, (path) => relativeTo(file, path));

/** The files that the traffic names. */
export function trafficFiles(traffic: TrafficSpec | undefined): string[] {
  const files: string[] = [];
  withPaths(traffic, (path) => (files.push(path), path));
  return files;
}

export function trafficTraits(traffic: TrafficSpec | undefined): TrafficTraits {
  const spec = asMapping(traffic);
  return kindOf(spec).traits(spec);
}

export function trafficText(
  experiment: TrafficSettings & { readonly traffic: TrafficSpec },
): string {
  const spec = asMapping(experiment.traffic);
  return kindOf(spec).describe(spec, experiment);
}

/** Some traffic, resolved for one network. */
export type Traffic = PlacedTraffic<TrafficSpec> & TrafficTraits;

export function placeTraffic(traffic: TrafficSpec | undefined, context: PlaceContext): Traffic {
  const spec = asMapping(traffic);
  const kind = kindOf(spec);
  if (context.messageFlits !== undefined && !isSynthetic(spec))
    throw new InputError(
      `with ${kind.noun}, each packet has its own size; leave this out, or use a pattern, a matrix or a schedule`,
      ["messageFlits"],
    );
  const placed = { ...kind.traits(spec), ...kind.place(spec, context) };
  if (!context.topology.blueprint.roles) return placed;
  return {
    ...placed,
    // A network of processors and memories is always proven for a machine, but with the packets that this traffic has.
    proofDemand(router) {
      const own = placed.proofDemand(router);
      const { labels, longestFlits } = own;
      return own.roles ? own : { ...defaultMachineDemand(context, router), labels, longestFlits };
    },
  };
}

const isSynthetic = (spec: TrafficMapping): spec is PatternTraffic => kindOf(spec) === SYNTHETIC;

/** The traffic, if it is a pattern, a matrix or a schedule of them. */
export function asPattern(traffic: TrafficSpec | undefined): PatternTraffic | undefined {
  const spec = asMapping(traffic);
  return isSynthetic(spec) ? spec : undefined;
}

/** The same, for a command that can work with no other kind. */
export function requirePattern(traffic: TrafficSpec | undefined): PatternTraffic {
  const { field, noun } = kindOf(asMapping(traffic));
  return (
    asPattern(traffic) ?? refuseTraffic(field, `this needs a pattern or a matrix, not ${noun}`)
  );
}

/** The packets, if the traffic lists them itself. */
export function packetList(traffic: TrafficSpec | undefined): PacketList["packets"] | undefined {
  return typeof traffic === "object" && "packets" in traffic ? traffic.packets : undefined;
}
