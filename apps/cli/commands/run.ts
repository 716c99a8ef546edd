import type { Command } from "commander";
import { FIELDS, type Settings, startRun } from "../../../experiments/index.js";
import {
  type Flags,
  addFirmwareOptions,
  addSettings,
  host,
  repeated,
  withExperiment,
} from "../inputs.js";
import { advanceWithProgress } from "../progress.js";
import { EXIT, print, printError, printJson } from "../terminal.js";
import { printWarnings } from "../text/errors.js";
import { runReport } from "../text/run-report.js";

export function addRun(program: Command, exit: (code: number) => void): Command {
  const command = addFirmwareOptions(
    program.command("run <network>").description("Simulate a network under traffic"),
  ).option("--traffic <pattern>", "A pattern from flitwork list (default: uniform)");
  return addSettings(command, Object.keys(FIELDS) as (keyof Settings)[])
    .option(
      "--reprogram <cycle:program>",
      "Load other firmware at that cycle; may be repeated",
      repeated,
    )
    .option("--no-drain", "Reprogram without first emptying the network")
    .action((network: string, flags: Flags) => {
      const run = withExperiment(network, flags, (experiment) => startRun(experiment, host()));
      for (const caution of run.cautions) printError(`warning: ${caution}`);
      advanceWithProgress(run);
      const result = run.finish();
      printWarnings(result.warnings);
      if (flags.json) printJson(result);
      else print(runReport(result));
      exit(result.deadlock || result.fault ? EXIT.fault : EXIT.done);
    });
}
