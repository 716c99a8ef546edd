/** A BookSim2 configuration, which remembers the keys that have been read, so that none is silently ignored. */
import { InputError, attempt, nearestName, quote, suggestion } from "../../support/index.js";
import { PlacedError } from "../data-file.js";
import type { Assignment } from "./syntax.js";
import { isForkKey, unknownKeyProblems } from "./unknown-keys.js";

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

/** A file that is not a configuration at all could have a problem on every line. */
const MOST_PROBLEMS = 50;

class Refusal extends PlacedError {
  /** With `isOfValue`, the key's value is wrong whatever the other keys say. */
  constructor(
    message: string,
    readonly key: string,
    readonly isOfValue: boolean,
  ) {
    super(message);
  }
}

export class Config {
  /** What the user should know of how it was read. */
  readonly notes: string[] = [];
  private given = new Map<string, Assignment>();
  private readonly read = new Set<string>();
  private readonly problems: Set<string>;

  /**
   * As in BookSim2, a later assignment replaces an earlier one. But BookSim2 stores a key's number apart from its list
   * or its `time`, and looks at those first, so no number replaces them. Those of `forced` replace anything.
   */
  constructor(
    assignments: readonly Assignment[],
    private readonly keys: Keys,
    private readonly file: string,
    forced: readonly Assignment[] = [],
  ) {
    const unknown = new Map<string, Assignment>();
    const outranked = new Map<string, Assignment>();
    for (const [at, assignment] of [...assignments, ...forced].entries()) {
      const { key, value } = assignment;
      const outranks = /^(?:\{|time$)/.test(this.given.get(key)?.value ?? "");
      if (!Object.hasOwn(keys, key)) unknown.set(key, unknown.get(key) ?? assignment);
      else if (outranks && NUMBER.test(value) && at < assignments.length)
        outranked.set(key, assignment);
      else {
        this.given.set(key, assignment);
        outranked.delete(key);
      }
    }
    for (const { key, value, place } of outranked.values()) {
      const kept = this.given.get(key)?.value ?? "";
      const remedy = kept === "time" ? "take that out" : `write ${key}={${value}}`;
      this.notes.push(
        `${place}: ${key} = ${value} has no effect, since in BookSim2 no number replaces the ${kept} of ${this.placeOf(key)}; to change it, ${remedy}`,
      );
    }
    const listed = [...unknown.values()].slice(0, 2 * MOST_PROBLEMS);
    // A misspelt key stands in for the right one, or that one's default would cause problems of its own.
    for (const assignment of listed) {
      const key = nearestName(assignment.key, Object.keys(keys));
      if (
        key &&
        keys[key].treatment === "modelled" &&
        !this.given.has(key) &&
        !isForkKey(assignment.key)
      )
        this.given.set(key, assignment);
    }
    this.problems = new Set(unknownKeyProblems(listed, Object.keys(keys)));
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

  /** The file that gave the key; empty if an argument did. */
  fileOf(key: string): string {
    return this.given.get(key)?.file ?? this.file;
  }

  number(key: string, least: number, most = Infinity): number {
    return this.numberIn(key, this.text(key), least, most);
  }

  integer(key: string, least: number, most = 2 ** 31 - 1): number {
    const value = this.number(key, least, most);
    return Number.isInteger(value) ? value : this.refuse(key, "it must be a whole number", true);
  }

  /** As in BookSim2, `time` stands for the seconds since 1970. */
  seed(key: string): number {
    if (this.text(key) !== "time") return this.integer(key, 0);
    const seed = Math.floor(Date.now() / 1000) % 2 ** 31;
    this.note(key, `the clock gave ${seed}; write that in its place to repeat this run`);
    return seed;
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
      true,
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
    return this.refuse(key, `${problem} Valid: ${names.join(", ")}`, true);
  }

  refuse(key: string, why: string, isOfValue = false): never {
    const message = `${this.placeOf(key)}: ${key} = ${this.text(key)}${this.isGiven(key) ? "" : " (the default)"}: ${why}`;
    throw new Refusal(message, key, isOfValue);
  }

  /**
   * Runs a translator, and keeps what it refuses for `finish`. To find further bad values, it runs again with the default
   * in place of each, unless the key is one of `decisive`, on which the meaning of the others depends.
   */
  translate<Fields>(
    translator: () => Fields,
    decisive: readonly string[] = [],
  ): Fields | undefined {
    const all = this.given;
    this.given = new Map(all);
    try {
      for (let isFirst = true; ; isFirst = false) {
        const result = attempt(translator);
        if (!(result instanceof InputError)) return isFirst ? result : undefined;
        if (!(result instanceof Refusal)) throw result;
        const isWritten = result.isOfValue && this.given.delete(result.key);
        // Any other refusal may be only the effect of a default that stands in.
        if (isFirst || isWritten) this.problems.add(result.message);
        if (!isWritten || decisive.includes(result.key)) return undefined;
      }
    } finally {
      this.given = all;
    }
  }

  note(key: string, remark: string): void {
    const note = `${this.placeOf(key)}: ${key} = ${this.text(key)}: ${remark}`;
    if (!this.notes.includes(note)) this.notes.push(note);
  }

  /** Refuses or notes each key that was changed and that no translator has read. Then throws every problem at once. */
  finish(): void {
    const idle: string[] = [];
    for (const key of this.given.keys()) {
      if (this.read.has(key) || !this.isChanged(key)) continue;
      const { treatment, remark, default: standard } = this.keys[key];
      if (treatment === "refused")
        this.problems.add(
          `${this.placeOf(key)}: ${key} = ${this.text(key)}: this is not modelled, and would change the result; only ${quote(standard)} is. ${remark}`,
        );
      else if (treatment === "noted") this.note(key, remark);
      else idle.push(key);
    }
    const why = "no effect with the other settings, here or in BookSim2";
    if (idle.length === 1) this.note(idle[0], `it has ${why}`);
    if (idle.length > 1) this.notes.push(`${this.file}: ${idle.join(", ")}: these have ${why}`);
    const problems = [...this.problems];
    if (problems.length === 0) return;
    if (problems.length === 1) throw new PlacedError(problems[0]);
    const listed = problems.slice(0, MOST_PROBLEMS).map((problem) => `  ${problem}`);
    const rest = problems.length > listed.length ? ["  and more, past these"] : [];
    throw new PlacedError([`${this.file} has several problems:`, ...listed, ...rest].join("\n"));
  }
}

/** The items of `{a,{b,c}}`, without the empty ones, as in BookSim2. Any other value is a list of one. */
export function itemsOf(value: string): string[] {
  if (!value.startsWith("{") || !value.endsWith("}")) return [value];
  const items = [""];
  let depth = 0;
  for (const character of value.slice(1, -1)) {
    depth += Number(character === "{") - Number(character === "}");
    if (character === "," && depth === 0) items.push("");
    else items[items.length - 1] += character;
  }
  return items.some(Boolean) ? items.filter(Boolean) : [value];
}
