import { diagnose, diagnoseLog } from "../../../../commands/diagnose/diagnose.js";
import { fieldsTagged } from "../../../../experiments/index.js";
import { logText } from "../../../../formats/index.js";
import { diagnosisReport } from "../../../../reports/index.js";
import { InputError } from "../../../../support/index.js";
import { withExperiment } from "../../flags/experiment.js";
import { firmwareFlags } from "../../flags/run.js";
import { printWarnings } from "../../host/errors.js";
import { checkOutputs, writeFiles } from "../../host/output-files.js";
import { EXIT, print, printJson } from "../../host/terminal.js";
import { defineCommand } from "../../subcommand.js";
import { PLAN_FLAGS, wantsPlan, writePlan } from "./diagnose-plan.js";

export const DIAGNOSE_COMMAND = defineCommand({
  name: "diagnose",
  arguments: "<network>",
  group: "analyse",
  summary: "Send test packets, and name the faulty part from what arrives",
  examples: ["diagnose mesh:k=4 --fail-link 5:0"],
  flags: () => ({
    "--log <file>": "Send nothing, and read this CSV of source, destination, arrived",
    "--save-log <file>": "Write what the terminals saw, as CSV",
    "--save-packets <file>": "Write the test packets, as a log to be filled in",
    ...PLAN_FLAGS,
    ...firmwareFlags(["core", ...fieldsTagged("routes")]),
  }),
  run(flags, network) {
    if (wantsPlan(flags)) return writePlan(network, flags);
    const { log, saveLog, savePackets } = flags;
    if (log !== undefined && (saveLog ?? savePackets) !== undefined)
      throw new InputError(
        `with --log no packet is sent, so leave out ${saveLog === undefined ? "--save-packets" : "--save-log"}`,
      );
    checkOutputs({ "save-log": saveLog, "save-packets": savePackets }, [network]);
    const result = withExperiment(network, flags, (experiment, host) =>
      log === undefined ? diagnose(experiment, host) : diagnoseLog(experiment, log, host),
    );
    const packets = result.deliveries.map(({ source, destination }) => ({ source, destination }));
    writeFiles([
      ...(saveLog === undefined ? [] : [[saveLog, logText(result.deliveries)] as const]),
      ...(savePackets === undefined ? [] : [[savePackets, logText(packets)] as const]),
    ]);
    printWarnings(result.warnings);
    if (saveLog !== "-" && savePackets !== "-") {
      if (flags.json) printJson(result);
      else print(diagnosisReport(result));
    }
    return result.verdict === "healthy" ? EXIT.done : EXIT.fault;
  },
});
