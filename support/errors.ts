import { distance } from "fastest-levenshtein";

/** The way from the top of an experiment to one of its values, such as `["traffic", "packets", 3]`. */
export type FieldPath = readonly (string | number)[];

/** Bad input. The message says what was found and what would be valid. */
export class InputError extends Error {
  override name = "InputError";

  constructor(
    /** The message without the field's name. */
    readonly problem: string,
    /** The experiment's field at fault, when there is one. */
    readonly field: FieldPath = [],
  ) {
    super(field.length > 0 ? `${fieldName(field)}: ${problem}` : problem);
  }
}

export function fieldName(field: FieldPath): string {
  return field
    .map((step, at) => (typeof step === "number" ? `[${step}]` : at === 0 ? step : `.${step}`))
    .join("");
}

/** Runs `action`, and blames `field` for any plain input error that names no field of its own. */
export function inField<T>(field: FieldPath, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError && error.name === "InputError" && error.field.length === 0) {
      throw new InputError(error.problem, field);
    }
    throw error;
  }
}

/** The known name that `name` is most likely a slip for, if any is close. */
export function nearestName(name: string, known: Iterable<string>): string | undefined {
  const typed = name.toLowerCase();
  const letters = (word: string): string => [...word].sort().join("");
  let nearest: string | undefined;
  let least = Math.max(1, Math.ceil(typed.length / 3)) + 0.5;
  for (const candidate of known) {
    const other = candidate.toLowerCase();
    if (candidate === name || Math.abs(other.length - typed.length) > least) continue;
    let edits = distance(typed, other);
    // Two swapped letters are one slip, and a likelier one than a wrong letter.
    if (edits === 2 && letters(typed) === letters(other)) edits = 0.9;
    if (edits < least) [nearest, least] = [candidate, edits];
  }
  return nearest;
}

/** `; did you mean "x"?`, or nothing when no name is close. */
export function suggestion(name: string, known: Iterable<string>): string {
  const nearest = nearestName(name, known);
  return nearest === undefined ? "" : `; did you mean "${nearest}"?`;
}

/** The whole message for a name that is not among the valid ones. */
export function unknownName(what: string, name: string, known: readonly string[]): string {
  const hint = suggestion(name, known) || ".";
  return `unknown ${what} ${quote(name)}${hint} Valid: ${known.join(", ") || "none"}`;
}

/** A user's value as an error shows it: escaped, and cut when long. */
export function quote(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (value === undefined || value === null) return "nothing";
  if (typeof value === "object") return "a mapping";
  if (typeof value === "string") {
    return JSON.stringify(value.length > 60 ? `${value.slice(0, 57)}...` : value);
  }
  return typeof value === "number" || typeof value === "boolean" ? String(value) : typeof value;
}
