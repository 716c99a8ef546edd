/** The programs that an experiment's `reprogram` changes to, and whether two can share a network. */
import type { Host } from "../../../formats/index.js";
import { type Image, printExpression } from "../../../isa/index.js";
import { InputError, blaming } from "../../../support/index.js";
import type { Topology } from "../../../topology/index.js";
import type { ExperimentInput, ProgramSpec, ReprogramSpec } from "../../schema/experiment.js";
import { loadedOn } from "../twins/expansion.js";
import { loadProgram } from "./load.js";
import type { Loadable } from "./loadable.js";

/** Loads a further program on the network that the experiment's first program has. */
export function loadOtherProgram(
  program: ProgramSpec,
  topology: Topology,
  input: ExperimentInput,
  host: Host,
): Loadable {
  const { reconfigure } = input;
  return loadedOn(
    topology,
    loadProgram({ network: topology.spec, program, reconfigure }, host),
    input,
  );
}

/** The experiment's first program, and then those that it changes to. */
export function loadAllPrograms(input: ExperimentInput, host: Host): Loadable[] {
  const main = loadProgram(input, host);
  const { reprogram = [] } = input;
  const later = reprogram.map(({ program }, at) =>
    blaming(
      ({ field }) => field.length > 0 && ["reprogram", at, ...field],
      () => loadOtherProgram(program, main.topology, input, host),
    ),
  );
  reprogram.forEach((change, at) =>
    checkMix(change, (later[at - 1] ?? main).image, later[at].image, at),
  );
  return [main, ...later];
}

/** Without a drain, packets that one program began are finished by the other. */
function checkMix({ drain }: ReprogramSpec, before: Image, after: Image, at: number): void {
  const problem = drain === false && mixProblem(before, after);
  if (!problem) return;
  throw new InputError(
    `without a drain, the two programs must have the same headers, classes and escapes, but they differ in their ${problem}`,
    ["reprogram", at, "drain"],
  );
}

/** What stops one program from finishing the other's packets, if anything does. */
export function mixProblem(before: Image, after: Image): string {
  const headers = (image: Image): string[] =>
    image.headers.map(({ value }) =>
      // Names and the numbering of draws are a program's own affair, but a table's values are not.
      JSON.stringify(value, (_, term: { kind?: string; name?: string }) => {
        if (term.kind === "earlier")
          return image.headers.findIndex(({ name }) => name === term.name) + 0.5;
        if (term.kind === "table")
          return { ...term, name: image.tables.find(({ name }) => name === term.name)?.values };
        return term.kind === "random" ? { ...term, name: "" } : term;
      }),
    );
  const shown = (image: Image): string =>
    image.headers.map(({ value }) => printExpression(value)).join(", ");
  const differences = [
    headers(before).join() !== headers(after).join() &&
      `headers (${shown(before)}; then ${shown(after)})`,
    before.classes !== after.classes && `classes (${before.classes}, then ${after.classes})`,
    before.escapeClasses.join() !== after.escapeClasses.join() &&
      `escape classes (${before.escapeClasses.join(", ") || "none"}; then ${after.escapeClasses.join(", ") || "none"})`,
  ].filter((difference) => difference !== false);
  return differences.join(" and ");
}
