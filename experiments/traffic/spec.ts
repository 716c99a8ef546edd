/** An experiment's `traffic`, as it may be written. */
import * as z from "zod/mini";
import {
  type Batch,
  type Burst,
  type ListedPacket,
  MOST_FLOWS,
  MOST_URGENCY,
  PATTERNS,
  PATTERN_OPTIONS,
  type PatternOptions,
  findPattern,
} from "../../network/index.js";
import {
  InputError,
  LIMITS,
  checked,
  decimal,
  expecting,
  inField,
  integer,
  isMapping,
  list,
  mapping,
} from "../../support/index.js";
import { FIELDS } from "../schema/fields.js";
import { FLOW, type FlowSpec, checkFlows } from "./flow-spec.js";
import { MACHINE, type MachineSpec, checkMachine } from "./machine-spec.js";
import { type PhaseSpec, SCHEDULE, checkPhases } from "./schedule-spec.js";
import { trafficFromText } from "./shorthand.js";
import { URGENCY, type UrgencySpec } from "./urgency.js";

export interface PacketList {
  /** `flits` defaults to the experiment's `packetFlits`. */
  readonly packets: readonly (Omit<ListedPacket, "flits"> & { readonly flits?: number })[];
}

export interface TraceFile {
  readonly trace: string;
}

/** Traffic that is drawn at random. In a kind of packet, `flits` defaults to `packetFlits`, and `weight` to 1. */
export interface SyntheticTraffic extends PatternOptions, UrgencySpec {
  /** `uniform`, unless there is a `matrix`. */
  readonly pattern?: string;
  /** A row of weights for each source, or a CSV file of them. */
  readonly matrix?: string | readonly (readonly number[])[];
  /** In place of a pattern and a load: phases, each with its own. */
  readonly schedule?: readonly PhaseSpec[];
  /** In place of all else: flows, each with its own sources, destinations, rate, size and priority. */
  readonly flows?: readonly FlowSpec[];
  /** In place of all but `replyVcs`: processors that read and write memories. */
  readonly machine?: MachineSpec;
  readonly sizes?: readonly { readonly flits?: number; readonly weight?: number }[];
  readonly burst?: Burst;
  /** In place of `sizes`: packets that are answered. */
  readonly requests?: readonly {
    readonly flits?: number;
    readonly replyFlits?: number;
    readonly weight?: number;
  }[];
  /** Virtual channels of each port that are kept for replies; 0 if they share all. Half by default. */
  readonly replyVcs?: number;
  /** The most packets that one terminal may have undelivered, or requests unanswered. */
  readonly outstanding?: number;
  readonly batch?: Batch;
}

export type TrafficSpec = string | SyntheticTraffic | PacketList | TraceFile;

const text = z.string(expecting("text"));
const terminal = integer(0, 2 ** 31);
const flits = z.optional(FIELDS.packetFlits.schema);
const weight = decimal(0, 1e15);
const optionalList = <Item>(item: z.ZodMiniType<Item>): z.ZodMiniOptional<z.ZodMiniType<Item[]>> =>
  z.optional(list(item, 1));

export const LIST = mapping({
  packets: list(
    mapping({
      cycle: integer(0, LIMITS.cycles - 1),
      source: terminal,
      destination: terminal,
      flits,
      flow: z.optional(integer(0, MOST_FLOWS - 1)),
      priority: z.optional(integer(0, MOST_URGENCY.priority)),
      deadline: z.optional(integer(0, MOST_URGENCY.deadline)),
    }),
    1,
  ),
});

export const SYNTHETIC = mapping({
  pattern: z.optional(text),
  ...PATTERN_OPTIONS,
  matrix: z.optional(z.unknown()),
  schedule: z.optional(SCHEDULE),
  flows: z.optional(list(FLOW, 1, MOST_FLOWS)),
  machine: z.optional(MACHINE),
  ...URGENCY,
  sizes: optionalList(mapping({ flits, weight: z.optional(weight) })),
  burst: z.optional(mapping({ start: decimal(1e-9, 1), stop: decimal(0, 1) })),
  requests: optionalList(mapping({ flits, replyFlits: flits, weight: z.optional(weight) })),
  replyVcs: z.optional(integer(0, LIMITS.vcsPerPort - 1)),
  outstanding: z.optional(integer(1, LIMITS.cycles)),
  batch: z.optional(
    mapping({
      size: integer(1, LIMITS.cycles),
      count: z.optional(integer(1, 10_000)),
      countsReplies: z.optional(z.boolean(expecting("true or false"))),
    }),
  ),
  // Named here so that an unknown field's error lists them.
  packets: z.optional(z.never()),
  trace: z.optional(z.never()),
});

export function checkTraffic(traffic: unknown): TrafficSpec {
  const field = ["traffic"];
  if (typeof traffic === "string")
    return checkTraffic(inField(field, () => trafficFromText(traffic)));
  const given = checked(
    z.custom<Record<string, unknown>>(
      isMapping,
      expecting(
        "a pattern's name, or a mapping with a pattern, a matrix, flows, a machine, packets or a trace",
      ),
    ),
    traffic,
    field,
  );
  if ("packets" in given) return checked(LIST, given, field);
  if ("trace" in given) return checked(mapping({ trace: text }), given, field);
  const { flows, machine, ...others } = checked(SYNTHETIC, given, field);
  if (machine) {
    for (const name of Object.keys(given))
      if (given[name] !== undefined && !["machine", "replyVcs"].includes(name))
        refuse(name, "a machine has fields of its own for its accesses, so leave this out");
    const { replyVcs } = others;
    return { machine: checkMachine(machine), ...(replyVcs !== undefined && { replyVcs }) };
  }
  if (flows) {
    for (const name of Object.keys(others))
      if (given[name] !== undefined)
        refuse(name, "each flow says all that there is to say of its packets, so leave this out");
    return { flows: checkFlows(flows) };
  }
  const { pattern, matrix, schedule, ...rest } = others;
  if (pattern !== undefined && matrix !== undefined)
    refuse("pattern", "a matrix says where packets go, so leave out one of the two");
  checkCombination(rest);
  if (schedule) {
    for (const name of ["pattern", "matrix", "burst", "batch"])
      if (given[name] !== undefined)
        refuse(name, "a schedule says where packets go, and when, so leave this out");
    checkOptions("a schedule", [], rest);
    return { schedule: checkPhases(schedule), ...rest };
  }
  if (matrix !== undefined) {
    checkOptions("a matrix", [], rest);
    const rows = list(list(weight, 1), 1);
    return {
      matrix: typeof matrix === "string" ? matrix : checked(rows, matrix, ["traffic", "matrix"]),
      ...rest,
    };
  }
  const { name, options } = inField(["traffic", "pattern"], () =>
    findPattern(pattern ?? "uniform"),
  );
  checkOptions(name, options ?? [], rest);
  return Object.keys(rest).length > 0 || name === "hot-spot" ? { pattern: name, ...rest } : name;
}

function refuse(name: string, problem: string): never {
  throw new InputError(problem, ["traffic", name]);
}

function checkOptions(name: string, own: readonly string[], spec: PatternOptions): void {
  for (const option of Object.keys(PATTERN_OPTIONS) as (keyof PatternOptions)[]) {
    if (spec[option] === undefined || own.includes(option)) continue;
    const owners = PATTERNS.filter(({ options }) => options?.includes(option));
    refuse(
      option,
      `only ${new Intl.ListFormat("en-GB").format(owners.map((owner) => owner.name))} traffic has this field; ${name} has ${own.join(", ") || "no options"}`,
    );
  }
}

function checkCombination(spec: SyntheticTraffic): void {
  const { sizes, requests, replyVcs, batch, burst, weights, terminals } = spec;
  if (sizes && requests) refuse("sizes", "requests have their own sizes, so leave this out");
  if (replyVcs !== undefined && !requests)
    refuse("replyVcs", "there are no replies; give requests, or leave this out");
  if (batch && burst) refuse("burst", "a batch is sent as fast as it can be, so leave this out");
  if (weights && weights.length !== (terminals?.length ?? 1))
    refuse("weights", "there must be one for each of the terminals that are listed");
  const all = {
    weights,
    sizes: sizes?.map(({ weight = 1 }) => weight),
    requests: requests?.map(({ weight = 1 }) => weight),
  };
  for (const [name, each] of Object.entries(all))
    if (each?.every((value) => value === 0)) refuse(name, "some weight must be above 0");
}

/** The traffic as a mapping, if it is drawn at random. */
export function syntheticOf(traffic: TrafficSpec = "uniform"): SyntheticTraffic | undefined {
  if (typeof traffic === "string") return { pattern: traffic };
  return "packets" in traffic || "trace" in traffic ? undefined : traffic;
}
