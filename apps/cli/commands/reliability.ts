import type { Command } from "commander";
import {
  RELIABILITY_OPTIONS,
  type ReliabilityResult,
  reliability,
} from "../../../commands/index.js";
import type { ExperimentInput } from "../../../experiments/index.js";
import { PlacedError } from "../../../formats/index.js";
import { flagOf, numberOrText, reliabilityReport } from "../../../reports/index.js";
import { InputError, parseInteger, quote } from "../../../support/index.js";
import {
  type Flags,
  addFirmwareOptions,
  addOverrides,
  addSettings,
  host,
  withExperiment,
} from "../flags/experiment.js";
import { printWarnings } from "../host/errors.js";
import { ProgressLine } from "../host/progress.js";
import { print, printJson } from "../host/terminal.js";

function pairOf(text: string): (number | undefined)[] {
  const pair = text.split(/:|,|->/).map(parseInteger);
  if (pair.length === 2 && !pair.includes(undefined)) return pair;
  throw new InputError(`--pair: found ${quote(text)}; write SRC:DEST, as in 0:63`);
}

function assessed(experiment: ExperimentInput, flags: Flags): ReliabilityResult {
  const names = Object.keys(RELIABILITY_OPTIONS);
  const progress = new ProgressLine();
  try {
    return reliability(experiment, {
      ...host(),
      ...Object.fromEntries(names.map((name) => [name, flags[name]])),
      onProgress: ({ stage, done, total }) => progress.show(stage, done, total),
    });
  } catch (error) {
    if (!(error instanceof InputError) || !names.includes(String(error.field[0]))) throw error;
    throw new PlacedError(`${flagOf(String(error.field[0]))}: ${error.problem}`);
  } finally {
    progress.clear();
  }
}

export function addReliability(program: Command): Command {
  const command = addOverrides(program.command("reliability <network>"))
    .description("Pairs served and time to failure under random faults, and hardware cost")
    .option("--parts <links|routers|both>", "What can fail (default: links)")
    .option("--spare-terminal-routers", "Routers that hold a terminal never fail")
    .option("--probability <p>", "That each part has failed (default: 0.01)", numberOrText)
    .option("--fault-count <n>", "Or: just this many parts have failed", numberOrText)
    .option("--time <t>", "Or: parts have been failing for this long", numberOrText)
    .option(
      "--failure-rate <rate>",
      "Of one part, per hour (default: times are in a part's mean lifetimes)",
      numberOrText,
    )
    .option(
      "--pair <src:dest>",
      "For terminal reliability (default: the first terminal, and the furthest from it)",
      pairOf,
    )
    .option("--samples <n>", "Draw this many (default: as many as are quick)", numberOrText)
    .option("--exact", "Try every set of faults, even if that is slow");
  return addSettings(addFirmwareOptions(command), [
    "partitions",
    "instructionBudget",
    "seed",
  ]).action((network: string, flags: Flags) => {
    const result = withExperiment(network, flags, (experiment) => assessed(experiment, flags));
    printWarnings(result.warnings);
    if (flags.json) printJson(result);
    else print(reliabilityReport(result));
  });
}
