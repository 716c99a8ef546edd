/** Schemas whose errors say what would be valid, and a check that turns them into input errors. */
import * as z from "zod/mini";
import { type FieldPath, InputError, quote, unknownName, validNames } from "./errors.js";
import { counted, grouped } from "./text.js";

const isQuotedNumber = (input: unknown): boolean =>
  typeof input === "string" && /^-?(?:\d*\.)?\d+$/.test(input);

export function expecting(valid: string): { error: (issue: { input?: unknown }) => string } {
  return {
    error: ({ input }) =>
      input === undefined
        ? `it is missing, and must be ${valid}`
        : `found ${quote(input)}, but it must be ${valid}${isQuotedNumber(input) ? "; write a number without quotation marks" : ""}`,
  };
}

/** A test of one value. `json` is the same test in JSON Schema, for the one that is published. */
export function satisfying<Value>(
  test: (value: unknown) => boolean,
  { error }: ReturnType<typeof expecting>,
  json: Record<string, unknown>,
): z.ZodMiniType<Value> {
  return z.custom<Value>(test, { error, params: json });
}

export function integer(least: number, most: number): z.ZodMiniType<number> {
  const valid = (value: unknown): boolean =>
    Number.isInteger(value) && (value as number) >= least && (value as number) <= most;
  return satisfying(valid, expecting(`a whole number from ${grouped(least)} to ${grouped(most)}`), {
    type: "integer",
    minimum: least,
    maximum: most,
  });
}

export function decimal(least: number, most: number, unit = ""): z.ZodMiniType<number> {
  return satisfying(
    (value) => typeof value === "number" && value >= least && value <= most,
    expecting(`a number from ${least} to ${grouped(most)}${unit}`),
    { type: "number", minimum: least, maximum: most },
  );
}

export function oneOf<const Name extends string>(
  what: string,
  names: readonly Name[],
): z.ZodMiniType<Name> {
  const error = (issue: { input?: unknown }): string =>
    typeof issue.input === "string"
      ? unknownName(what, issue.input, names)
      : expecting(`one of ${names.join(", ")}`).error(issue);
  return satisfying((value) => names.includes(value as Name), { error }, { enum: names });
}

/** The names that a schema from `oneOf` takes. */
export function choicesOf(schema: z.ZodMiniType): readonly string[] | undefined {
  return (schema.def as { params?: { enum?: readonly string[] } }).params?.enum;
}

export function list<Item>(
  item: z.ZodMiniType<Item>,
  least = 0,
  most = Infinity,
): z.ZodMiniType<Item[]> {
  const size =
    most === Infinity ? `at least ${counted(least, "item")}` : `${least} to ${grouped(most)} items`;
  const sized = z.refine<Item[]>(({ length }) => length >= least && length <= most, {
    error: `the list must have ${size}`,
    params: { minItems: least, ...(most < Infinity && { maxItems: most }) },
  });
  return z.array(item, expecting("a list")).check(sized);
}

/** A mapping with these fields and no others. `listedBy` says where to find them all, for errors to name in place of a long list. */
export function mapping<Shape extends z.core.$ZodLooseShape>(
  shape: Shape,
  listedBy?: string,
): z.ZodMiniObject<Shape, z.core.$strict> {
  const names = Object.keys(shape);
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? `unknown field${validNames(issue.keys[0], names, listedBy)}`
        : expecting(
            `a mapping with the fields ${listedBy ? `in ${listedBy}` : names.join(", ")}`,
          ).error(issue),
  });
}

/** `data` as the schema reads it, or an error that names the first field at fault within `field`. */
export function checked<Value>(
  schema: z.ZodMiniType<Value>,
  data: unknown,
  field: FieldPath = [],
): Value {
  const { success, data: value, error } = z.safeParse(schema, data);
  if (success) return value;
  // A misspelt field explains a missing one, and not the other way round.
  const issue = error.issues.find(({ code }) => code === "unrecognized_keys") ?? error.issues[0];
  const unknown = issue.code === "unrecognized_keys" ? issue.keys.slice(0, 1) : [];
  throw new InputError(issue.message, [...field, ...(issue.path as FieldPath), ...unknown]);
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
