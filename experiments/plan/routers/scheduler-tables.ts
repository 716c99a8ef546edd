/** A scheduler's weights and tables, from the text in which they are given. */
import {
  type SchedulerName,
  type SchedulerTables,
  type TableEntry,
  tagScale,
} from "../../../router/index.js";
import { counted, grouped, quote } from "../../../support/index.js";
import { refuse } from "../../schema/refuse.js";
import type { SchedulerSettings, SchedulerText } from "../../schema/scheduler.js";

export type Scheduled = Partial<SchedulerSettings> & { readonly scheduler: SchedulerName };

const MOST_WEIGHT = 2 ** 24;
const MOST_ENTRIES = 4096;
const INFINIBAND = { entries: 64, weight: 255, limit: 64 };

const splitItems = (text: SchedulerText, separator: RegExp): string[] =>
  [text]
    .flat()
    .join()
    .replace(/\s+/g, " ")
    .replace(/ ?([:*]) ?/g, "$1")
    .split(separator)
    .filter(Boolean);

function parseWeights(text: SchedulerText, classes: number): number[] {
  const items = splitItems(text, /[\s,:]+/);
  const bad = items.find((item) => !/^\d+$/.test(item));
  if (bad) refuse("schedulerWeights", `found ${quote(bad)}; give whole numbers, as in 64,32,32`);
  if (items.length === 1) return Array<number>(classes).fill(Number(items[0]));
  if (items.length === classes) return items.map(Number);
  refuse(
    "schedulerWeights",
    `found ${counted(items.length, "weight")}, but the program has ${counted(classes, "class", "classes")}; give one for each class or one for all, or use a program with a class for each flow, such as mesh-by-flow`,
  );
}

type Written = Omit<TableEntry, "weight"> & { readonly weight?: number };

/** Each entry is `class` or `class:weight`, and `*n` after it repeats it. */
function parseEntries(
  input: Scheduled,
  name: "schedulerTable" | "priorityTable",
  classes: number,
): Written[] {
  const most = input.scheduler === "infiniband" ? INFINIBAND.entries : MOST_ENTRIES;
  const entries: Written[] = [];
  for (const item of splitItems(input[name] ?? "", /[\s,]+/)) {
    const parts = /^(?<vcClass>\d+)(?::(?<weight>\d+))?(?:\*(?<times>[1-9]\d*))?$/.exec(item);
    if (!parts)
      refuse(
        name,
        `found ${quote(item)}; an entry is a class, as in 0, with perhaps a weight and a count, as in 0:32 or 0:32*4`,
      );
    const { vcClass, weight, times = 1 } = parts.groups ?? {};
    if (Number(vcClass) >= classes)
      refuse(
        name,
        `found class ${vcClass}, but the program has ${counted(classes, "class", "classes")}; use 0 to ${classes - 1}`,
      );
    if (entries.length + Number(times) > most)
      refuse(name, `a table of ${input.scheduler} has at most ${grouped(most)} entries`);
    const entry = {
      vcClass: Number(vcClass),
      weight: weight === undefined ? weight : Number(weight),
    };
    entries.push(...Array<Written>(Number(times)).fill(entry));
  }
  return entries;
}

/** The values that a weight may be written as. */
function weightRange({ scheduler, weightEncoding }: Scheduled): [number, number] {
  if (scheduler === "infiniband") return [0, INFINIBAND.weight];
  if (scheduler === "advanced-switching") return [1, MOST_ENTRIES];
  if (weightEncoding === "3-bit") return [0, 7];
  return [1, weightEncoding === "11-bit" ? 2047 : MOST_WEIGHT];
}

function checkEncoding({ weightEncoding }: Scheduled, table: readonly TableEntry[]): void {
  if (weightEncoding !== "fixed" && weightEncoding !== "per-class") return;
  const firsts = new Map<number, number>();
  for (const { vcClass, weight } of table) {
    const key = weightEncoding === "fixed" ? 0 : vcClass;
    const first = firsts.get(key) ?? weight;
    firsts.set(key, first);
    if (first !== weight)
      refuse(
        "weightEncoding",
        `${weightEncoding} stores one weight for ${weightEncoding === "fixed" ? "all entries" : "each class"}, but there are ${first} and ${weight}; make them equal, or use 3-bit or 11-bit`,
      );
  }
}

/** With weights in flits; but those of `scfq` are ratios, and those of `advanced-switching` are all 1. */
export function buildSchedulerTables(
  input: Scheduled,
  classes: number,
  longest: number,
): SchedulerTables {
  const { scheduler, schedulerWeights, weightEncoding, priorityLimit = INFINIBAND.limit } = input;
  const keepsDeficits = scheduler === "drr" || scheduler === "dtable";
  const offset = Number(weightEncoding === "3-bit");
  const unit = input.weightUnit ?? (offset ? longest : 1);
  const [least, most] = weightRange(input);
  const usual =
    keepsDeficits || scheduler === "infiniband"
      ? Math.min(most, Math.ceil(longest / unit) - offset)
      : 1;
  const weights = parseWeights(schedulerWeights ?? usual, classes);

  function weighed(entries: readonly Written[], name: keyof SchedulerSettings): TableEntry[] {
    return entries.flatMap(({ vcClass, weight: own }) => {
      const [written, field] =
        own === undefined ? [weights[vcClass], "schedulerWeights" as const] : [own, name];
      const weight = (written + offset) * unit;
      if (written < least || written > most)
        refuse(
          field,
          `found a weight of ${grouped(written)}; with ${weightEncoding ?? scheduler}, use ${least} to ${grouped(most)}`,
        );
      if (weight > MOST_WEIGHT)
        refuse(
          "weightUnit",
          `that makes a weight of ${grouped(weight)} flits, past the limit of ${grouped(MOST_WEIGHT)}`,
        );
      if (keepsDeficits && weight < longest)
        refuse(
          field,
          `class ${vcClass} has a weight of ${counted(weight, "flit")}, but a turn must be enough for the longest packet, of ${grouped(longest)}; raise the weights, or multiply them all with a weight unit of ${Math.ceil(longest / (written + offset))}`,
        );
      if (scheduler !== "advanced-switching") return { vcClass, weight };
      if (entries.length * weight > MOST_ENTRIES * classes)
        refuse(
          field,
          `a weight repeats its entry, and that makes too long a table; use smaller weights`,
        );
      return Array<TableEntry>(weight).fill({ vcClass, weight: 1 });
    });
  }

  const priorityTable = weighed(parseEntries(input, "priorityTable", classes), "priorityTable");
  const all = [...weights.keys()];
  const lacks = (table: readonly TableEntry[], each: number): boolean =>
    !table.some(({ vcClass, weight }) => vcClass === each && weight > 0);
  const table = weighed(
    input.schedulerTable === undefined
      ? all.filter((each) => lacks(priorityTable, each)).map((vcClass) => ({ vcClass }))
      : parseEntries(input, "schedulerTable", classes),
    "schedulerTable",
  );
  const starved = all.find((each) => lacks(table, each) && lacks(priorityTable, each));
  if (starved !== undefined)
    refuse(
      input.schedulerTable === undefined ? "schedulerWeights" : "schedulerTable",
      `class ${starved} has no entry that lets it send, so its packets would block the network for ever; give it one, with a weight above 0`,
    );
  checkEncoding(input, table);
  if (scheduler === "scfq" && !Number.isSafeInteger(tagScale(table) * longest))
    refuse(
      "schedulerWeights",
      "their least common multiple is too large for exact tags; use rounder numbers",
    );
  return { classes, table, priorityTable, priorityLimit };
}
