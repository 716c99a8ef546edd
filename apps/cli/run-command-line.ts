/** Runs a command line, and reports every error without a stack trace. */
import { CommanderError } from "commander";
import { InputError } from "../../support/index.js";
import { reportInputError } from "./host/errors.js";
import { OUT_OF_MEMORY } from "./host/memory.js";
import { EXIT, printError } from "./host/terminal.js";
import { runCommand } from "./program.js";
import { useSaved } from "./startup/saved.js";
import type { Subcommand } from "./subcommand.js";

useSaved();

/** Returns the exit code. */
export async function runCommandLine(
  commands: readonly Subcommand[],
  args: string[],
): Promise<number> {
  try {
    return await runCommand(commands, args);
  } catch (error) {
    return report(error, args.includes("--json"));
  }
}

function report(error: unknown, asJson: boolean): number {
  // Commander ends in this way once it has shown the help or the version.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  const message = error instanceof Error ? error.message : String(error);
  const isOutOfMemory =
    error instanceof RangeError && /allocation|array length|string length/i.test(message);
  if (error instanceof InputError || isOutOfMemory) {
    reportInputError(error instanceof InputError ? error : new InputError(OUT_OF_MEMORY), asJson);
    return EXIT.badInput;
  }
  printError(
    `flitwork: internal error: ${message}\nThis is a fault in Flitwork, not in your input.`,
  );
  return EXIT.internal;
}
