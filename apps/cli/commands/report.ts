import type { Command } from "commander";
import { InputError } from "../../../support/index.js";
import { makeFolder } from "../host/output-files.js";
import { openSweep } from "../sweep/saved.js";
import { BARE_FLAG, type ShowFlags, checkShowFlags, showSweep } from "../sweep/show.js";

export function addReport(program: Command, exit: (code: number) => void): Command {
  return program
    .command("report <folder>")
    .description("Show a saved sweep again, and redraw its figures, without running it")
    .option(
      "--out <folder>",
      "Write the CSV, JSON, figures and report there; it may be the same folder",
    )
    .option(...BARE_FLAG)
    .action(async (path: string, flags: ShowFlags) => {
      checkShowFlags(flags);
      const sweep = openSweep(path);
      if (flags.out !== undefined) makeFolder(flags.out);
      try {
        exit(await showSweep(sweep, flags));
      } catch (error) {
        // Only its outline has been checked.
        if (!(error instanceof TypeError || error instanceof RangeError)) throw error;
        throw new InputError(
          `${path}: a part of this sweep is missing or has been changed (${error.message}); run the sweep again`,
        );
      }
    });
}
