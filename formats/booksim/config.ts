/** A BookSim2 configuration, which remembers the keys that have been read, so that none is silently ignored. */
import { quote, relativeTo, suggestion } from "../../support/index.js";
import { PlacedError } from "../data-file.js";
import type { Assignment } from "./syntax.js";

export interface Key {
  /** BookSim2's default, as it would be written. */
  readonly default: string;
  /**
   * `modelled`: a translator reads it wherever it matters. `refused`: it would change the result, and only its
   * default is modelled. `noted`: it changes only what BookSim2 prints, or when it gives up.
   */
  readonly treatment: "modelled" | "refused" | "noted";
  /** For the manual: what becomes of it. For a `noted` key, also what the user is told. */
  readonly remark: string;
}

export type Keys = Readonly<Record<string, Key>>;

export const modelled = (value: string | number, remark: string): Key => ({
  default: String(value),
  treatment: "modelled",
  remark,
});
export const refused = (value: string | number, remark: string): Key => ({
  default: String(value),
  treatment: "refused",
  remark,
});
export const noted = (value: string | number, remark: string): Key => ({
  default: String(value),
  treatment: "noted",
  remark,
});

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

export class Config {
  /** What the user should know of how it was read. */
  readonly notes: string[] = [];
  private readonly given = new Map<string, Assignment>();
  private readonly read = new Set<string>();

  /** As in BookSim2, a later assignment replaces an earlier one. */
  constructor(
    assignments: readonly Assignment[],
    private readonly keys: Keys,
    private readonly file: string,
  ) {
    for (const assignment of assignments) {
      const { key, place } = assignment;
      if (!Object.hasOwn(keys, key))
        throw new PlacedError(
          `${place}: BookSim2 has no key ${quote(key)}${suggestion(key, Object.keys(keys))}`,
        );
      this.given.set(key, assignment);
    }
  }

  /** Whether it was written, whatever its value. */
  isGiven(key: string): boolean {
    return this.given.has(key);
  }

  /** Whether it was written with a value other than its default. That does not count as reading it. */
  isChanged(key: string): boolean {
    const [value, standard] = [this.given.get(key)?.value, this.keys[key].default];
    return (
      value !== undefined &&
      value !== standard &&
      !(NUMBER.test(value) && NUMBER.test(standard) && +value === +standard)
    );
  }

  placeOf(key: string): string {
    return this.given.get(key)?.place ?? this.file;
  }

  text(key: string): string {
    this.read.add(key);
    return this.given.get(key)?.value ?? this.keys[key].default;
  }

  /** Relative to the file that gave it. */
  path(key: string): string {
    return relativeTo(this.given.get(key)?.file ?? this.file, this.text(key));
  }

  number(key: string, least: number, most = Infinity): number {
    return this.numberIn(key, this.text(key), least, most);
  }

  integer(key: string, least: number, most = 2 ** 31 - 1): number {
    const value = this.number(key, least, most);
    return Number.isInteger(value) ? value : this.refuse(key, "it must be a whole number");
  }

  flag(key: string): boolean {
    return this.integer(key, 0) > 0;
  }

  /** For a number that is a part of the key's value, such as an item of a list. */
  numberIn(key: string, text: string, least: number, most = Infinity): number {
    if (NUMBER.test(text) && +text >= least && +text <= most) return Number(text);
    return this.refuse(
      key,
      `${text === this.text(key) ? "it" : text} must be a number ${most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`}`,
    );
  }

  choice<const Name extends string>(
    key: string,
    names: readonly Name[],
    value = this.text(key),
  ): Name {
    const found = names.find((name) => name === value);
    if (found !== undefined) return found;
    const problem = this.isGiven(key)
      ? `that is not modelled${suggestion(value, names) || "."}`
      : `give one, in the file or after it, as in ${key}=${names[0]}.`;
    return this.refuse(key, `${problem} Valid: ${names.join(", ")}`);
  }

  refuse(key: string, why: string): never {
    throw new PlacedError(
      `${this.placeOf(key)}: ${key} = ${this.text(key)}${this.isGiven(key) ? "" : " (the default)"}: ${why}`,
    );
  }

  note(key: string, remark: string): void {
    this.notes.push(`${this.placeOf(key)}: ${key} = ${this.text(key)}: ${remark}`);
  }

  /** Refuses or notes each key that was changed and that no translator has read. */
  accountForTheRest(): void {
    const idle: string[] = [];
    for (const key of this.given.keys()) {
      if (this.read.has(key) || !this.isChanged(key)) continue;
      const { treatment, remark, default: standard } = this.keys[key];
      if (treatment === "refused")
        this.refuse(
          key,
          `this is not modelled, and would change the result; only ${quote(standard)} is. ${remark}`,
        );
      if (treatment === "noted") this.note(key, remark);
      else idle.push(key);
    }
    const why = "no effect with the other settings, here or in BookSim2";
    if (idle.length === 1) this.note(idle[0], `it has ${why}`);
    if (idle.length > 1) this.notes.push(`${this.file}: ${idle.join(", ")}: these have ${why}`);
  }
}

/** The items of `{a,{b,c}}`. Any other value is a list of one. */
export function itemsOf(value: string): string[] {
  if (!value.startsWith("{") || !value.endsWith("}")) return [value];
  const items = [""];
  let depth = 0;
  for (const character of value.slice(1, -1)) {
    depth += Number("{(".includes(character)) - Number("})".includes(character));
    if (character === "," && depth === 0) items.push("");
    else items[items.length - 1] += character;
  }
  return items;
}
