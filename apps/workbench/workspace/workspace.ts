/** What the user has made: the form in which it is kept between visits, and carried by a link. */
import * as z from "zod/mini";
import {
  type ExperimentInput,
  type Network,
  checkExperiment,
  fieldsTagged,
  withoutFields,
} from "../../../experiments/index.js";
import type { SourceLine } from "../../../isa/index.js";
import {
  InputError,
  LIMITS,
  attempt,
  checked,
  expecting,
  integer,
  isMapping,
  list,
  mapping,
} from "../../../support/index.js";

const FORMAT = "flitwork-workbench";
const VERSION = 1;

export interface Program {
  readonly name: string;
  readonly source: string;
  readonly includes?: Readonly<Record<string, string>>;
}

/** An experiment that names no file, and whose program can be edited. */
export interface EditableExperiment extends ExperimentInput {
  readonly network: Network;
  readonly program: Program;
}

/** The terminals whose route is shown. A destination may be yet to be picked. */
export type Pair = readonly [source?: number, destination?: number];

export interface Workspace {
  readonly experiment: EditableExperiment;
  readonly pair: Pair;
  readonly breakpoints: readonly SourceLine[];
}

/** Clears the fields that cannot go with a list of packets. */
export const NO_STEADY_LOAD = withoutFields(fieldsTagged("steadyLoad"));

export function stored(work: Workspace): object {
  return { format: FORMAT, version: VERSION, ...work };
}

const STORED = mapping({
  format: z.literal(FORMAT, expecting(FORMAT)),
  version: z.literal(VERSION, expecting(`${VERSION}`)),
  experiment: z.unknown(),
  pair: list(integer(0, LIMITS.terminals), 0, 2),
  breakpoints: list(
    mapping({ file: z.string(expecting("text")), line: integer(1, LIMITS.sourceBytes) }),
  ),
});

/** The editor has one kind of line ending. */
const withPlainEndings = (text: string): string =>
  text.replace(/^\uFEFF/, "").replace(/\r\n|[\r\u0085\u2028\u2029]/g, "\n");

export function checkEditable(data: unknown): EditableExperiment {
  const { network, program, ...settings } = checkExperiment(data);
  if (network === undefined) throw new InputError("it is missing", ["network"]);
  if (typeof program !== "object" || "image" in program)
    throw new InputError("it must be a mapping with the program's source", ["program"]);
  const { name = "program.rasm", source, includes } = program;
  const included = Object.entries(includes ?? {}).map(
    ([file, text]) => [file, withPlainEndings(text)] as const,
  );
  return {
    ...settings,
    // A pattern stays as it was typed, to be shown and edited.
    ...(isMapping(data) && typeof data.traffic === "string" && { traffic: data.traffic }),
    network,
    program: {
      name,
      source: withPlainEndings(source),
      ...(included.length > 0 && { includes: Object.fromEntries(included) }),
    },
  };
}

export function checkWorkspace(data: unknown): Workspace {
  if (isMapping(data) && typeof data.version === "number" && data.version > VERSION)
    throw new InputError("it is from a later version of Flitwork");
  const { experiment, pair, breakpoints } = checked(STORED, data);
  return { experiment: checkEditable(experiment), pair: pair as unknown as Pair, breakpoints };
}

/** Each of a program's files by name, its own first. */
export function filesOf({ name, source, includes }: Program): Map<string, string> {
  return new Map([[name, source], ...Object.entries(includes ?? {})]).set(name, source);
}

export function withFile(program: Program, file: string, text: string): Program {
  return file === program.name
    ? { ...program, source: text }
    : { ...program, includes: { ...program.includes, [file]: text } };
}

/** Why those fields of an experiment would be refused, if they would. */
export function problemWith(fields: object): string | undefined {
  const outcome = attempt(() => checkExperiment(fields));
  return outcome instanceof InputError ? outcome.problem : undefined;
}
