/** Flags as tables. Parsing, `--help` and the shells' completion all read these. */
import { FIELDS, FIELD_GROUPS, type Settings, defaultText } from "../../../experiments/index.js";
import { flagOf, numberOrText } from "../../../reports/index.js";
import { choicesOf } from "../../../support/index.js";

/** The headings in `--help`, in order. A flag with no group comes before them all. */
export const FLAG_GROUPS = { ...FIELD_GROUPS, faults: "Faults", slurm: "Slurm", output: "Output" };

export interface Flag {
  readonly help: string;
  /** Shorter text for `--help`. `--help-all` always shows `help`. */
  readonly brief?: string;
  /** A flag with a group is shown only by `--help-all`, unless it `isCommon`. */
  readonly group?: keyof typeof FLAG_GROUPS;
  readonly isCommon?: boolean;
  /** It may be turned off with `--no-`, which help does not list. */
  readonly isNegatable?: boolean;
  /** For completion. Words in a placeholder, as in `<strict|paper>`, need not be listed here. */
  readonly values?: readonly string[];
  readonly parse?: (text: string, earlier: never) => unknown;
}

/** Keyed by usage, as in `-o, --output <file>`. Text alone is a flag's help. */
export type FlagTable = Readonly<Record<string, Flag | string>>;

/** The flags that were given, by their names in camel case. */
export type Flags = Readonly<Record<string, unknown>>;

export function flagEntries(table: FlagTable): [usage: string, flag: Flag][] {
  return Object.entries(table).map(([usage, flag]) => [
    usage,
    typeof flag === "string" ? { help: flag } : flag,
  ]);
}

/** Gathers the values of a flag that may be given several times. */
export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** The flags of an experiment's fields. `changes` adapts them to one command. */
export function fieldFlags(names: readonly (keyof Settings)[], changes?: Partial<Flag>): FlagTable {
  const entries = names.map((name): [string, Flag] => {
    const field = FIELDS[name];
    const { group, value, meaning, derived } = field;
    const text =
      (field.core === "slotted" && group !== "slotted" ? "Slotted core. " : "") + meaning;
    const withDefault = (usual: unknown): string =>
      usual ? `${text} (default: ${String(usual)})` : text;
    const flag: Flag = {
      help: withDefault(defaultText(field)),
      brief: withDefault(!derived && field.default),
      group,
      isCommon: field.tags?.includes("common"),
      isNegatable: !value,
      values: choicesOf(field.schema),
      parse: value ? numberOrText : undefined,
    };
    return [flagOf(name) + (value ? ` <${value}>` : ""), { ...flag, ...changes }];
  });
  return Object.fromEntries(entries);
}
