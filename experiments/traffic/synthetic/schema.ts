/** Traffic from a pattern, a matrix or a schedule, as it may be written. */
import * as z from "zod/mini";
import {
  type Batch,
  type Burst,
  PATTERNS,
  PATTERN_OPTIONS,
  type PatternOptions,
  findPattern,
} from "../../../network/index.js";
import { INJECTIONS, type Injection, type VcRange } from "../../../router/index.js";
import {
  LIMITS,
  checked,
  decimal,
  expecting,
  inField,
  integer,
  keysOf,
  list,
  mapping,
  once,
  oneOf,
  satisfying,
} from "../../../support/index.js";
import { refuseTraffic } from "../kind.js";
import { URGENCY, type UrgencySpec } from "../urgency.js";
import { type PhaseSpec, checkPhases, scheduleSchema } from "./schedule-schema.js";

export interface RequestSpec {
  readonly flits?: number;
  readonly replyFlits?: number;
  readonly weight?: number;
  /** In place of `replyVcs`: the virtual channels that this kind of request, and its reply, may take. Ranges may overlap. */
  readonly vcRange?: VcRange;
  readonly replyVcRange?: VcRange;
}

/** In a kind of packet, `flits` defaults to `packetFlits`, and `weight` to 1. */
export interface PatternTraffic extends PatternOptions, UrgencySpec {
  /** `uniform`, unless there is a `matrix`. */
  readonly pattern?: string;
  /** A row of weights for each source, or a CSV file of them. */
  readonly matrix?: string | readonly (readonly number[])[];
  /** In place of a pattern and a load: phases, each with its own. */
  readonly schedule?: readonly PhaseSpec[];
  readonly sizes?: readonly { readonly flits?: number; readonly weight?: number }[];
  /** Packets, or requests, per terminal per cycle, where the experiment has no load. It may offer more than a link carries. */
  readonly rate?: number;
  readonly burst?: Burst;
  /** In place of `sizes`: packets that are answered. */
  readonly requests?: readonly RequestSpec[];
  /** Virtual channels of each port that are kept for replies; 0 if they share all. Half by default. */
  readonly replyVcs?: number;
  /** How a terminal's requests and replies share its link. `separate`, unless they share all the virtual channels. */
  readonly injection?: Injection;
  /** The most packets that one terminal may have undelivered, or requests unanswered. */
  readonly outstanding?: number;
  readonly batch?: Batch;
}

const text = z.string(expecting("text"));
const flag = z.optional(z.boolean(expecting("true or false")));
const flits = z.optional(integer(1, LIMITS.flits));
const weight = decimal(0, 1e15);
const optionalList = <Item>(item: z.ZodMiniType<Item>): z.ZodMiniOptional<z.ZodMiniType<Item[]>> =>
  z.optional(list(item, 1));

export const REPLY_VCS = z.optional(integer(0, LIMITS.vcsPerPort - 1));

const isVc = (vc: unknown): vc is number =>
  Number.isInteger(vc) && Number(vc) >= 0 && Number(vc) < LIMITS.vcsPerPort;
const vcRange = z.optional(
  satisfying<VcRange>(
    (range) =>
      Array.isArray(range) && range.length === 2 && range.every(isVc) && range[0] <= range[1],
    expecting("the first virtual channel and the last, as in [2, 3]"),
    {
      type: "array",
      items: { type: "integer", minimum: 0, maximum: LIMITS.vcsPerPort - 1 },
      minItems: 2,
      maxItems: 2,
    },
  ),
);

/** The fields that say how packets are sent, wherever they go. */
export const sendingFields = once(() => ({
  ...URGENCY,
  rate: z.optional(decimal(0, 1, " packets per terminal per cycle")),
  sizes: optionalList(mapping({ flits, weight: z.optional(weight) })),
  burst: z.optional(
    mapping({ start: decimal(1e-9, 1), stop: decimal(0, 1), initial: z.optional(decimal(0, 1)) }),
  ),
  requests: optionalList(
    mapping({
      flits,
      replyFlits: flits,
      weight: z.optional(weight),
      vcRange,
      replyVcRange: vcRange,
    }),
  ),
  replyVcs: REPLY_VCS,
  injection: z.optional(oneOf("kind of injection", INJECTIONS)),
  outstanding: z.optional(integer(1, LIMITS.cycles)),
  batch: z.optional(
    mapping({
      size: integer(1, LIMITS.cycles),
      count: z.optional(integer(1, 10_000)),
      countsReplies: flag,
      checksLimitWhenIdle: flag,
    }),
  ),
}));

export const patternTrafficSchema = once(() =>
  mapping({
    pattern: z.optional(text),
    ...PATTERN_OPTIONS,
    matrix: z.optional(z.unknown()),
    schedule: z.optional(scheduleSchema()),
    ...sendingFields(),
  }),
);

/** Gives only the pattern's name if there is nothing else. */
export function checkPatternTraffic(
  given: z.infer<ReturnType<typeof patternTrafficSchema>>,
): PatternTraffic | string {
  const { pattern, matrix, schedule, ...rest } = given;
  if (pattern !== undefined && matrix !== undefined)
    refuseTraffic("pattern", "a matrix says where packets go, so leave out one of the two");
  checkCombination(rest);
  if (schedule) {
    for (const name of ["pattern", "matrix", "rate", "burst", "batch"] as const)
      if (given[name] !== undefined)
        refuseTraffic(name, "a schedule says where packets go, and when, so leave this out");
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

function checkOptions(name: string, own: readonly string[], spec: PatternOptions): void {
  for (const option of keysOf(PATTERN_OPTIONS)) {
    if (spec[option] === undefined || own.includes(option)) continue;
    const owners = PATTERNS.filter(({ options }) => options?.includes(option));
    refuseTraffic(
      option,
      `only ${new Intl.ListFormat("en-GB").format(owners.map((owner) => owner.name))} traffic has this field; ${name} has ${own.join(", ") || "no options"}`,
    );
  }
}

function checkCombination(spec: PatternTraffic): void {
  const { sizes, requests, replyVcs, batch, weights, terminals } = spec;
  if (sizes && requests) refuseTraffic("sizes", "requests have their own sizes, so leave this out");
  for (const name of ["replyVcs", "injection"] as const)
    if (spec[name] !== undefined && !requests)
      refuseTraffic(name, "there are no replies; give requests, or leave this out");
  if (replyVcs !== undefined && vcRangesOf(spec))
    refuseTraffic("replyVcs", "the requests have ranges of virtual channels, so leave this out");
  if (replyVcs === 0 && spec.injection === "separate")
    refuseTraffic(
      "injection",
      "replies that share all the virtual channels share the queue too; use shared, or give the requests ranges",
    );
  for (const name of ["burst", "rate"] as const)
    if (batch && spec[name] !== undefined)
      refuseTraffic(name, "a batch is sent as fast as it can be, so leave this out");
  if (weights && weights.length !== (terminals?.length ?? 1))
    refuseTraffic("weights", "there must be one for each of the terminals that are listed");
  const all = {
    weights,
    sizes: sizes?.map(({ weight = 1 }) => weight),
    requests: requests?.map(({ weight = 1 }) => weight),
  };
  for (const [name, each] of Object.entries(all))
    if (each?.every((value) => value === 0)) refuseTraffic(name, "some weight must be above 0");
}

/** Each kind of request's range and then its reply's, if any of them is given. */
export function vcRangesOf({ requests }: PatternTraffic): (VcRange | undefined)[] | undefined {
  const ranges = requests?.flatMap(({ vcRange, replyVcRange }) => [vcRange, replyVcRange]);
  return ranges?.some(Boolean) ? ranges : undefined;
}
