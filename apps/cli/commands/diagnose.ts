import type { Command } from "commander";
import { diagnose, diagnoseLog } from "../../../commands/index.js";
import { logText } from "../../../formats/index.js";
import { diagnosisReport } from "../../../reports/index.js";
import { InputError } from "../../../support/index.js";
import {
  type Flags,
  addFirmwareOptions,
  addSettings,
  host,
  withExperiment,
} from "../flags/experiment.js";
import { printWarnings } from "../host/errors.js";
import { checkOutputs, writeFiles } from "../host/output-files.js";
import { EXIT, print, printJson } from "../host/terminal.js";
import { addPlanOptions, wantsPlan, writePlan } from "./diagnose-plan.js";

interface DiagnoseFlags extends Flags {
  readonly log?: string;
  readonly saveLog?: string;
  readonly savePackets?: string;
}

export function addDiagnose(program: Command, exit: (code: number) => void): Command {
  const command = program
    .command("diagnose <network>")
    .description("Send test packets, and name the faulty part from what the terminals saw")
    .option("--log <file>", "Send nothing, and read this CSV of source, destination, arrived")
    .option("--save-log <file>", "Write what the terminals saw, as CSV")
    .option("--save-packets <file>", "Write the test packets, as a log to be filled in");
  addSettings(addFirmwareOptions(command), ["core", "partitions", "instructionBudget", "seed"]);
  return addPlanOptions(command).action((network: string, flags: DiagnoseFlags) => {
    exit(wantsPlan(command) ? writePlan(network, flags) : locate(network, flags));
  });
}

function locate(network: string, flags: DiagnoseFlags): number {
  const { log, saveLog, savePackets } = flags;
  if (log !== undefined && (saveLog ?? savePackets) !== undefined)
    throw new InputError(
      `with --log no packet is sent, so leave out ${saveLog === undefined ? "--save-packets" : "--save-log"}`,
    );
  checkOutputs({ "save-log": saveLog, "save-packets": savePackets }, [network]);
  const result = withExperiment(network, flags, (experiment) =>
    log === undefined ? diagnose(experiment, host()) : diagnoseLog(experiment, log, host()),
  );
  const packets = result.deliveries.map(({ source, destination }) => ({ source, destination }));
  const files = [
    [saveLog, result.deliveries],
    [savePackets, packets],
  ] as const;
  writeFiles(files.flatMap(([path, rows]) => (path === undefined ? [] : [[path, logText(rows)]])));
  printWarnings(result.warnings);
  if (saveLog !== "-" && savePackets !== "-") {
    if (flags.json) printJson(result);
    else print(diagnosisReport(result));
  }
  return result.verdict === "healthy" ? EXIT.done : EXIT.fault;
}
