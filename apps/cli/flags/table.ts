/** Flags as tables. Parsing, `--help` and the shells' completion all read these. */
import { FIELDS, FIELD_GROUPS, type Settings, defaultText } from "../../../experiments/index.js";
import { flagOf } from "../../../reports/index.js";
import { InputError, numberOrText, quote } from "../../../support/index.js";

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
  /** The experiment's field that it sets, whose schema may list its values. */
  readonly field?: keyof Settings;
  readonly parse?: (text: string, earlier: never) => unknown;
}

/** Keyed by usage, as in `-o, --output <file>`. Text alone is a flag's help. */
export type FlagTable = Readonly<Record<string, Flag | string>>;

/** The flags that were given, by their names in camel case. Those named here are shared by many commands. */
export interface Flags {
  readonly [name: string]: unknown;
  readonly json?: boolean;
  readonly reprogram?: readonly string[];
  readonly reconfigure?: readonly string[];
  readonly traceFile?: string;
  readonly matrixFile?: string;
  /** Each `key=value` after a BookSim2 file. */
  readonly overrides?: readonly string[];
  /** Those that a sweep varies. */
  readonly forced?: readonly string[];
}

type CamelCase<Text> = Text extends `${infer Head}-${infer Rest}`
  ? `${Head}${Capitalize<CamelCase<Rest>>}`
  : Text;

/** `-o, --save-log <file>` gives `saveLog`, and `--no-wait` gives `wait`. */
type FlagName<Usage> = Usage extends `${infer Names} ${"<" | "["}${string}`
  ? FlagName<Names>
  : Usage extends `${string}--${infer Name}`
    ? CamelCase<Name extends `no-${infer On}` ? On : Name>
    : never;

type FlagValue<Usage, Row> = Row extends
  { parse: (...args: never[]) => infer Value } | { values: readonly (infer Value)[] }
  ? Value
  : Usage extends `${string}<${string}`
    ? string
    : boolean;

/** The values of a table's flags, so that no command declares them twice. */
export type FlagValues<Table> = Flags & {
  readonly [Usage in keyof Table as FlagName<Usage>]?: FlagValue<Usage, Table[Usage]>;
};

export function flagEntries(table: FlagTable): [usage: string, flag: Flag][] {
  return Object.entries(table).map(([usage, flag]) => [
    usage,
    typeof flag === "string" ? { help: flag } : flag,
  ]);
}

/** The error for a flag's value that is not in the right form. */
export function malformed(flag: string, text: string, form: string): InputError {
  return new InputError(`${flag}: found ${quote(text)}; write ${form}`);
}

/** Gathers the values of a flag that may be given several times. */
export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export const repeatable = (help: string): { help: string; parse: typeof repeated } => ({
  help,
  parse: repeated,
});

/** Text that is not a number is passed on as it is, so that the value's schema can explain the mistake. */
export function numeric(help: string): { help: string; parse: (text: string) => number } {
  return { help, parse: (text: string) => numberOrText(text) as number };
}

export function inGroup<const Table extends FlagTable>(group: Flag["group"], table: Table): Table {
  const entries = flagEntries(table).map(([usage, flag]) => [usage, { ...flag, group }]);
  return Object.fromEntries(entries) as Table;
}

/** The flags of an experiment's fields. `changes` adapts them to one command. */
export function fieldFlags(names: readonly (keyof Settings)[], changes?: Partial<Flag>): FlagTable {
  const entries = names.map((name): [string, Flag] => {
    const field = FIELDS[name];
    const { group, value, meaning, derived } = field;
    const text =
      (field.core === "slotted" && group !== "slotted" ? "Slotted core. " : "") + meaning;
    const withDefault = (usual?: string): string => (usual ? `${text} (default: ${usual})` : text);
    const flag: Flag = {
      help: withDefault(defaultText(field)),
      brief: withDefault(derived || !value ? undefined : field.default?.toString()),
      group,
      isCommon: field.tags?.includes("common"),
      isNegatable: !value,
      field: name,
      parse: value ? numberOrText : undefined,
    };
    return [flagOf(name) + (value ? ` <${value}>` : ""), { ...flag, ...changes }];
  });
  return Object.fromEntries(entries);
}
