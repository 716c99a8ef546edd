/** A `machine`, as it may be written: in a file, or on one line. */
import * as z from "zod/mini";
import {
  InputError,
  LIMITS,
  decimal,
  expecting,
  grouped,
  integer,
  mapping,
  once,
  oneOf,
  satisfying,
} from "../../../support/index.js";
import { namedOptions } from "../shorthand.js";

export const UNLIMITED = "unlimited";
export type Limit = number | typeof UNLIMITED;

/** Processors that read and write memory modules. Times are in cycles, and lengths default to `packetFlits`. */
export interface MachineSpec {
  /** Terminals, such as `0..15`. By default the topology's own, or else all. */
  readonly processors?: number | string;
  readonly memories?: number | string;
  /** The length of a machine cycle, and whether the processors' cycles are spread over it. */
  readonly cycle?: number;
  readonly staggered?: boolean;
  /** Chances, in each machine cycle. */
  readonly read?: number;
  readonly write?: number;
  readonly writes?: "posted" | "acknowledged";
  /** A processor stalls while this many await replies, or more than `issueQueue` wait to enter the network. */
  readonly outstanding?: Limit;
  readonly issueQueue?: Limit;
  /** The share of accesses that go to a processor's own memory on purpose. */
  readonly local?: number;
  /** The slots of each processor, after which the run ends. */
  readonly accesses?: number;
  /** Expressions of `processor` and `slot`: the address, negative for none, and the earliest cycle. */
  readonly address?: number | string;
  readonly issue?: number | string;
  /** In place of `address`: the processors take turns along an array with this step. */
  readonly stride?: number;
  /** How each `block` of addresses is given a module. */
  readonly mapping?: "interleaved" | "hashed";
  readonly block?: number;
  readonly readFlits?: number;
  readonly readReplyFlits?: number;
  readonly writeFlits?: number;
  readonly writeReplyFlits?: number;
  readonly service?: number;
  /** The least time between two starts, and from an arrival to its start. */
  readonly interval?: number;
  readonly accessDelay?: number;
  /** From the end of service until the reply may leave. */
  readonly replyDelay?: number;
  /** Requests that may wait at a module, which refuses more. With 0, it takes one only when idle. */
  readonly memoryQueue?: Limit;
  /** From a request's leaving that queue until its place can be taken again. */
  readonly slotDelay?: number;
  /** A finished access blocks its module while more flits than this of earlier replies are unsent. */
  readonly replyQueue?: Limit;
}

const MOST_CYCLES = 1_000_000;

const isWhole = (value: unknown, least: number): boolean =>
  Number.isInteger(value) && Number(value) >= least && Number(value) <= LIMITS.cycles;

const limit = (least: number): z.ZodMiniType<Limit> =>
  satisfying<Limit>(
    (value) => value === UNLIMITED || isWhole(value, least),
    expecting(`a whole number from ${least} to ${grouped(LIMITS.cycles)}, or ${UNLIMITED}`),
    { anyOf: [{ type: "integer", minimum: least }, { const: UNLIMITED }] },
  );

const numberOr = (text: string): z.ZodMiniType<number | string> =>
  satisfying<number | string>(
    (value) => typeof value === "string" || isWhole(value, 0),
    expecting(`a whole number, or ${text}`),
    { anyOf: [{ type: "integer", minimum: 0 }, { type: "string" }] },
  );

const range = z.optional(numberOr("a range of terminals such as 0..15"));
const script = z.optional(numberOr("an expression such as processor + slot"));
const chance = z.optional(decimal(0, 1));
const flits = z.optional(integer(1, LIMITS.flits));
const cycles = z.optional(integer(0, MOST_CYCLES));
const someCycles = z.optional(integer(1, MOST_CYCLES));
const count = z.optional(integer(1, LIMITS.cycles));

export const machineSchema = once(() =>
  mapping({
    processors: range,
    memories: range,
    cycle: someCycles,
    staggered: z.optional(z.boolean(expecting("true or false"))),
    read: chance,
    write: chance,
    writes: z.optional(oneOf("kind of write", ["posted", "acknowledged"])),
    outstanding: z.optional(limit(1)),
    issueQueue: z.optional(limit(0)),
    local: chance,
    accesses: count,
    address: script,
    issue: script,
    stride: z.optional(integer(1, 2 ** 20)),
    mapping: z.optional(oneOf("mapping", ["interleaved", "hashed"])),
    block: count,
    readFlits: flits,
    readReplyFlits: flits,
    writeFlits: flits,
    writeReplyFlits: flits,
    service: cycles,
    interval: cycles,
    accessDelay: cycles,
    replyDelay: cycles,
    memoryQueue: z.optional(limit(0)),
    slotDelay: someCycles,
    replyQueue: z.optional(limit(0)),
  }),
);

export function refuseMachine(name: keyof MachineSpec, problem: string): never {
  throw new InputError(problem, ["traffic", "machine", name]);
}

/** Checks all that can be checked without the network. */
export function checkMachine(spec: MachineSpec): MachineSpec {
  const { write = 0, read = 1 - write, address, stride } = spec;
  if (read + write > 1 + 1e-9)
    refuseMachine("write", `with read ${read} that is more than 1; their sum must be at most 1`);
  if (read + write === 0) refuseMachine("read", "nothing would be issued; use more than 0");
  if (address !== undefined && stride !== undefined)
    refuseMachine("stride", "the address says where each access goes, so leave out one of the two");
  if (spec.writeReplyFlits !== undefined && spec.writes !== "acknowledged")
    refuseMachine("writeReplyFlits", "a posted write has no reply; set writes to acknowledged");
  if (spec.slotDelay !== undefined && (spec.memoryQueue ?? UNLIMITED) === UNLIMITED)
    refuseMachine("slotDelay", "it has no effect unless the memoryQueue is bounded");
  for (const name of ["mapping", "block"] as const)
    if (spec[name] !== undefined && (address ?? stride) === undefined)
      refuseMachine(
        name,
        "random addresses are even under any mapping; give a stride or an address",
      );
  return spec;
}

export function machineFromText(text: string): object | undefined {
  const names = [...Object.keys(machineSchema().shape), "replyVcs"];
  const fields = namedOptions(text, "machine:read=0.1,service=4", names);
  if (!fields) return undefined;
  const { replyVcs, ...machine } = fields;
  return { machine, ...(replyVcs !== undefined && { replyVcs }) };
}
