/** BookSim2's `traffic`, and how it reads the arguments of that and of `injection_process`. */
import { type Config, itemsOf } from "../../formats/index.js";
import { knuthDraws } from "../../network/index.js";
import { LIMITS, upTo } from "../../support/index.js";
import type { SyntheticTraffic } from "../traffic/catalogue.js";
import { MOST_FLOW_QUEUES } from "../traffic/flows/kind.js";

export const readClasses = (config: Config): number =>
  config.integer("classes", 1, MOST_FLOW_QUEUES);

/** A list has an item for each class of traffic, and its last item serves any further classes. */
export function readOfClass(config: Config, key: string, at = 0): string {
  const items = itemsOf(config.text(key));
  const classes = readClasses(config);
  if (items.length > classes)
    config.note(
      key,
      `a list has an item for each class, so only ${items.slice(0, classes).join(", ")} ${classes > 1 ? "are" : "is"} used, as in BookSim2`,
    );
  return items[Math.min(at, items.length - 1)];
}

/** `name(a)` or `name({a,b})`. Without braces, BookSim2 sees one argument, and stops reading it at the comma. */
export function parseCall(config: Config, key: string, at = 0): [name: string, ...string[]] {
  const [, name, inside] = /^([^(]*)(?:\((.*?)\)?)?$/s.exec(readOfClass(config, key, at)) ?? [];
  if (!inside) return [name];
  if (inside.startsWith("{")) {
    const [first, ...lost] = itemsOf(`{${inside}}`);
    if (lost.length > 0)
      config.refuse(
        key,
        `BookSim2 misreads this; put the arguments in one list, as in ${name}({${inside}})`,
      );
    return [name, ...itemsOf(first)];
  }
  const [first, ...lost] = inside.split(",");
  if (lost.length > 0)
    config.note(
      key,
      `as in BookSim2, only the first argument is read; ${name}({${inside}}) gives all`,
    );
  return [name, first];
}

export function parseIntegers(
  config: Config,
  key: string,
  text: string,
  least: number,
  most: number,
): number[] {
  return itemsOf(text).map((item) => {
    const value = config.numberIn(key, item, least, most);
    return Number.isInteger(value) ? value : config.refuse(key, `${item} must be a whole number`);
  });
}

/** BookSim2 repeats a list's last item as far as it needs, and leaves what it does not. */
export function resized(values: readonly number[], length: number): number[] {
  return Array.from({ length }, (_, at) => values[Math.min(at, values.length - 1)]);
}

// prettier-ignore
const NAMES = [
  "uniform", "bitcomp", "bitrev", "shuffle", "transpose", "tornado", "neighbor", "randperm",
  "hotspot", "background", "diagonal", "asymmetric", "taper64", "bad_dragon", "badperm_yarc",
] as const;

/** Of Knuth's generator, until it is given one. BookSim2 draws its hot spots before it does that. */
const UNSEEDED = 314159;

/** The pattern of each class. */
export function readPatterns(config: Config, terminals: () => number): SyntheticTraffic[] {
  const below = knuthDraws(UNSEEDED);
  return upTo(readClasses(config)).map((at) =>
    readPattern(config, parseCall(config, "traffic", at), terminals, below),
  );
}

function readPattern(
  config: Config,
  [written, ...given]: ReturnType<typeof parseCall>,
  terminals: () => number,
  below: (count: number) => number,
): SyntheticTraffic {
  const pattern = config.choice("traffic", NAMES, written);
  const listAt = (at: number, least: number): number[] =>
    parseIntegers(config, "traffic", given[at], least, 2 ** 31 - 1);
  const argument = (at: number, key: string, least = 1): number =>
    at < given.length ? listAt(at, least)[0] : config.integer(key, least);
  switch (pattern) {
    case "tornado":
    case "neighbor": {
      const radix = argument(0, "k") * argument(2, "xr");
      const digits = Math.min(argument(1, "n"), Math.log2(LIMITS.terminals) + 1);
      return { pattern, radices: Array<number>(digits).fill(radix) };
    }
    case "badperm_yarc":
      return { pattern, group: argument(0, "k") * argument(2, "xr") };
    case "bad_dragon": {
      const group = 2 * argument(0, "k") ** 2;
      // BookSim2 wraps a group that is larger than the network round it.
      return group % terminals() === 0 ? { pattern: "uniform" } : { pattern, group };
    }
    case "randperm":
      if (given.length === 0 && config.text("perm_seed") === "time")
        return { pattern, seed: config.seed("perm_seed") };
      return { pattern, seed: argument(0, "perm_seed", -(2 ** 31)) >>> 0 };
    case "background":
      if (given.length === 0)
        config.refuse("traffic", "name the terminals to leave out, as in background({{0,1}})");
      return { pattern, terminals: listAt(0, 0) };
    case "hotspot": {
      const hot = (given.length > 0 ? listAt(0, -(2 ** 30)) : [-1]).map((terminal) =>
        terminal < 0 ? below(terminals()) : terminal,
      );
      const weights = given.length > 1 && hot.length > 1 && resized(listAt(1, 1), hot.length);
      if (given.length > 1 && hot.length === 1)
        config.note(
          "traffic",
          "as in BookSim2, the second argument is a rate; hotspot({{1,2}}) has two hot spots",
        );
      return { pattern, terminals: hot, fraction: 1, ...(weights && { weights }) };
    }
    default:
      return { pattern };
  }
}
