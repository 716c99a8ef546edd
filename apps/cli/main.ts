/** The command line's entry. No error leaves it as a stack trace. */
import { CommanderError } from "commander";
import { useSavedParses } from "../../assembler/index.js";
import { InputError } from "../../support/index.js";
import { reportInputError } from "./host/errors.js";
import { EXIT, printError } from "./host/terminal.js";
import { createProgram } from "./program.js";
import { readParse } from "./startup/parses.js";

useSavedParses(readParse);

export async function main(args: string[]): Promise<number> {
  let code: number = EXIT.done;
  try {
    // gdb writes this one with a single dash.
    const words = args.map((word) => (word === "-ex" ? "--ex" : word));
    await createProgram((exit) => (code = exit), words[0]).parseAsync(
      words.length > 0 ? words : ["--help"],
      {
        from: "user",
      },
    );
    return code;
  } catch (error) {
    return report(error, args.includes("--json"));
  }
}

function report(error: unknown, asJson: boolean): number {
  if (error instanceof CommanderError && error.code.startsWith("commander.help"))
    return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  if (error instanceof CommanderError && error.exitCode === 0) return EXIT.done;
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof CommanderError)
    reportInputError(
      new InputError(`${message.replace(/^error: /, "")}\nSee flitwork --help.`),
      asJson,
    );
  else if (error instanceof InputError) reportInputError(error, asJson);
  else if (error instanceof RangeError && /allocation|array length|string length/i.test(message)) {
    reportInputError(
      new InputError("there is not enough memory for this; use a smaller network or less output"),
      asJson,
    );
  } else {
    printError(
      `flitwork: internal error: ${message}\nThis is a fault in Flitwork, not in your input.`,
    );
    return EXIT.internal;
  }
  return EXIT.badInput;
}

export { study } from "../../studies/index.js";
export { saveParses } from "./startup/parses.js";
export { runPoint } from "./sweep/pool.js";
export { takePlace } from "./threads/run-threads.js";
export { helpVerify } from "./threads/verify-helper.js";
