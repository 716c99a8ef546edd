/** An experiment's `traffic`, as it may be written. */
import * as z from "zod/mini";
import { type ListedPacket, type PatternSpec, findPattern } from "../network/index.js";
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
  quote,
} from "../support/index.js";
import { FIELDS } from "./fields.js";

export interface PacketList {
  /** `flits` defaults to the experiment's `packetFlits`. */
  readonly packets: readonly (Omit<ListedPacket, "flits"> & { readonly flits?: number })[];
}

export type TrafficSpec = string | PatternSpec | PacketList;

const text = z.string(expecting("text"));
const anything = z.optional(z.unknown());
const terminal = integer(0, 2 ** 31);

export function checkTraffic(traffic: unknown): TrafficSpec {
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
