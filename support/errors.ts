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

/** The result of `action`, or the input error that it throws. */
export function attempt<Value>(action: () => Value): Value | InputError {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** The result of `action`, or `undefined` if it throws an input error. */
export function unlessRefused<T>(action: () => T): T | undefined {
  const result = attempt(action);
  return result instanceof InputError ? undefined : result;
}

/** Runs `action`, and moves any input error to the field that `blame` gives for it, if it gives one. */
export function blaming<T>(blame: (error: InputError) => FieldPath | false, action: () => T): T {
  const result = attempt(action);
  if (!(result instanceof InputError)) return result;
  const field = blame(result);
  throw field ? new InputError(result.problem, field) : result;
}

/** Runs `action`, and blames `field` for any plain input error that names no field of its own. */
export function inField<T>(field: FieldPath, action: () => T): T {
  return blaming(
    (error) => error.name === "InputError" && error.field.length === 0 && field,
    action,
  );
}

/** A longer list of valid names is not printed, if there is somewhere else to see it. */
export const MOST_NAMES_LISTED = 8;
const MOST_SUGGESTED = 3;

/** The known names that `name` could be a slip for, the likeliest first. */
function nearestNames(name: string, known: Iterable<string>): string[] {
  const typed = name.toLowerCase();
  const letters = (word: string): string => [...word].sort().join("");
  const most = Math.max(1, Math.ceil(typed.length / 3));
  const near: { candidate: string; edits: number }[] = [];
  for (const candidate of known) {
    const other = candidate.toLowerCase();
    if (candidate === name || Math.abs(other.length - typed.length) > most) continue;
    let edits = distance(typed, other);
    // Two swapped letters are one slip, and a likelier one than a wrong letter.
    if (edits === 2 && letters(typed) === letters(other)) edits = 0.9;
    if (edits <= most) near.push({ candidate, edits });
  }
  near.sort((a, b) => a.edits - b.edits);
  return near.filter(({ edits }) => edits <= near[0].edits + 1).map(({ candidate }) => candidate);
}

/** The known name that `name` is most likely a slip for, if any is close. */
export function nearestName(name: string, known: Iterable<string>): string | undefined {
  return nearestNames(name, known).at(0);
}

function didYouMean(names: readonly string[]): string {
  const quoted = names.map((name) => `"${name}"`);
  const alternatives = [quoted.slice(0, -1).join(", "), quoted.at(-1)].filter(Boolean).join(" or ");
  return alternatives && `; did you mean ${alternatives}?`;
}

/** `; did you mean "x"?`, or nothing when no name is close. */
export function suggestion(name: string, known: Iterable<string>): string {
  return didYouMean(nearestNames(name, known).slice(0, 1));
}

/**
 * What follows a complaint about `name`. A short list of valid names is given whole. For a long one, this gives the
 * nearest few and `listedBy`, which is a command or a page that has them all.
 */
export function validNames(name: string, known: readonly string[], listedBy?: string): string {
  if (listedBy === undefined || known.length <= MOST_NAMES_LISTED)
    return `${suggestion(name, known) || "."} Valid: ${known.join(", ") || "none"}`;
  const part = name.toLowerCase().replace(/^-+/, "");
  const holding = part.length < 3 ? [] : known.filter((each) => each.toLowerCase().includes(part));
  const few = [...new Set([...nearestNames(name, known), ...holding])].slice(0, MOST_SUGGESTED);
  return `${didYouMean(few) || "."} For the full list, see ${listedBy}`;
}

/** The whole message for a name that is not among the valid ones. */
export function unknownName(
  what: string,
  name: string,
  known: readonly string[],
  listedBy?: string,
): string {
  return `unknown ${what} ${quote(name)}${validNames(name, known, listedBy)}`;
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
