import { InputError } from "../../../../support/index.js";
import { makeFolder } from "../../host/output-files.js";
import { defineCommand } from "../../subcommand.js";
import { openSweep } from "../../sweep/saved.js";
import { BARE_FLAG, checkShowFlags, showSweep } from "../../sweep/show.js";

export const REPORT_COMMAND = defineCommand({
  name: "report",
  arguments: "<folder>",
  group: "simulate",
  summary: "Show a saved sweep again, and redraw its figures",
  examples: ["report results --out redrawn"],
  flags: () => ({
    "--out <folder>": "Write the CSV, JSON, figures and report there; it may be the same folder",
    ...BARE_FLAG,
  }),
  async run(flags, path) {
    checkShowFlags(flags);
    const sweep = openSweep(path);
    if (flags.out !== undefined) makeFolder(flags.out);
    try {
      return await showSweep(sweep, flags);
    } catch (error) {
      // `openSweep` checks only the file's outline, so damage within it shows up here.
      if (!(error instanceof TypeError || error instanceof RangeError)) throw error;
      throw new InputError(
        `${path}: a part of this sweep is missing or has been changed (${error.message}); run the sweep again`,
      );
    }
  },
});
