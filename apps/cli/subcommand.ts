/** What a command of `flitwork` is, and the steps that most of them share. */
import type { Diagnostic } from "../../assembler/index.js";
import type { ExperimentInput } from "../../experiments/index.js";
import { withExperiment } from "./flags/experiment.js";
import {
  type Flag,
  type FlagTable,
  type FlagValues,
  type Flags,
  flagEntries,
} from "./flags/table.js";
import { printWarnings } from "./host/errors.js";
import { type ProgressOptions, withProgress } from "./host/progress.js";
import { EXIT, print, printJson } from "./host/terminal.js";

/** The headings in `flitwork --help`, in order. Each has a folder in `commands/`. */
export const COMMAND_GROUPS = {
  simulate: "Simulate",
  firmware: "Write and check firmware",
  help: "Find your way",
  analyse: "Analyse a design",
  papers: "Results and tools of published papers",
} as const;

export interface Subcommand<Table = FlagTable> {
  readonly name: string;
  /** As in `<network> [names...]`. */
  readonly arguments?: string;
  /** Names to complete its arguments with. Topologies and files follow from the placeholders. */
  readonly values?: () => readonly string[];
  /** A command that only Flitwork itself calls has no group, and is not listed. */
  readonly group?: keyof typeof COMMAND_GROUPS;
  readonly summary: string;
  /** Command lines, without the word `flitwork`. A test runs them all. */
  readonly examples?: readonly string[];
  /** A function, so that start-up builds the flags of only one command. */
  readonly flags?: () => Table;
  /** Returns the exit code. */
  run(flags: FlagValues<Table>, ...args: string[]): number | Promise<number>;
}

/** Gives `run` the types of the command's flags. */
export function defineCommand<const Table extends FlagTable>(
  command: Subcommand<Table>,
): Subcommand {
  return command;
}

/** A command's own flags, and then those that every command has. */
export function allFlags({ flags }: Subcommand): [usage: string, flag: Flag][] {
  return flagEntries({
    ...flags?.(),
    "--json": { help: "Print one JSON document", group: "output", isCommon: true },
    "--help-all": { help: "Show every flag, with its default", group: "output", isCommon: true },
    "-h, --help": { help: "Show the common flags", group: "output", isCommon: true },
  });
}

/** Calls `compute` with the experiment that the command line describes, and shows its progress. */
export function analyse<Result>(
  network: string,
  flags: Flags,
  compute: (experiment: ExperimentInput, options: ProgressOptions) => Result,
): Result {
  return withProgress((options) =>
    withExperiment(network, flags, (experiment) => compute(experiment, options)),
  );
}

/** Prints a result's warnings, and then the result as JSON or as its report. Returns the exit code. */
export function showResult<Result extends object>(
  flags: Flags,
  result: Result & { readonly warnings?: readonly Diagnostic[] },
  report: (result: Result) => string | readonly string[],
  hasPassed = true,
): number {
  printWarnings(result.warnings ?? []);
  if (flags.json) printJson(result);
  else print(report(result));
  return hasPassed ? EXIT.done : EXIT.fault;
}
