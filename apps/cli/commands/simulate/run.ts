import { type RunResult, startParallelRun, startRun } from "../../../../experiments/index.js";
import { channelLines, runReport } from "../../../../reports/index.js";
import { grouped, paragraphs } from "../../../../support/index.js";
import { checkReportFlag, drawRun } from "../../figures/draw.js";
import { withExperiment } from "../../flags/experiment.js";
import { checkJobs, jobsFlag } from "../../flags/jobs.js";
import { RECORDING_FLAGS, Recorder } from "../../flags/recording.js";
import { NETWORK_AND_OVERRIDES, debugCommand, inputPaths, runFlags } from "../../flags/run.js";
import { type Flags, fieldFlags, inGroup } from "../../flags/table.js";
import { printWarnings } from "../../host/errors.js";
import { host } from "../../host/host.js";
import { OutputFile, checkOutputs, writeFiles } from "../../host/output-files.js";
import { advanceWithProgress } from "../../host/progress.js";
import { EXIT, isOutputRead, print, printError, printJson } from "../../host/terminal.js";
import { tuneForSimulation } from "../../host/v8-flags.js";
import { defineCommand } from "../../subcommand.js";
import { createWorkerPool } from "../../threads/run-threads.js";

export const RUN_COMMAND = defineCommand({
  name: "run",
  arguments: NETWORK_AND_OVERRIDES,
  group: "simulate",
  summary: "Simulate a network under traffic",
  examples: [
    "run mesh --load 0.1",
    "run torus:k=4 --traffic tornado --routing-delay 1 --report run.html",
  ],
  flags: () => ({
    ...fieldFlags(["load"]),
    ...runFlags(),
    ...jobsFlag("Threads to share a large network (default: 1)"),
    ...inGroup("output", {
      "--report <file>": { help: "Write an HTML report, with figures", isCommon: true },
      "--details": "Also give every channel's use; with --json, a histogram and a profile too",
    }),
    ...RECORDING_FLAGS,
  }),
  async run(flags, network) {
    const { hops, vcd } = flags;
    checkReportFlag(flags.report);
    checkOutputs({ hops, vcd, report: flags.report }, inputPaths(network, flags));
    const recorder = new Recorder(flags);
    const result = await simulate(network, flags, recorder);
    if (typeof result === "number") return result;
    printWarnings(result.warnings);
    const trouble = result.deadlock ?? result.fault;
    const debug = trouble && debugCommand(network, { ...flags, ex: "continue" });
    const report = (): string[] => [
      ...runReport(result),
      ...(debug ? ["", `See it happen: ${debug}`] : []),
    ];
    if (flags.json && debug) printError(`See it happen: ${debug}`);
    const { channels } = result.details ?? {};
    const text = (): string[] => paragraphs([report(), channels ? channelLines(channels) : []]);
    if (flags.json) printJson(flags.details ? result : { ...result, details: undefined });
    else if (recorder.takesOutput) printError(text().join("\n"));
    else print(text());
    if (flags.report !== undefined) {
      writeFiles([[flags.report, drawRun(result, report())]]);
      printError(`Wrote ${flags.report}`);
    }
    return debug || result.status === "incomplete" ? EXIT.fault : EXIT.done;
  },
});

/** Returns an exit code, in place of a result, if the run is stopped. */
async function simulate(
  network: string,
  flags: Flags,
  recorder: Recorder,
): Promise<RunResult | number> {
  const jobs = checkJobs(flags.jobs ?? 1);
  const pool = createWorkerPool(host().memoryBytes);
  try {
    const run = withExperiment(network, flags, (experiment) => {
      const details = flags.details === true || (flags.report !== undefined && ("brief" as const));
      const options = { ...host(), ...recorder.recording, details };
      return jobs > 1
        ? startParallelRun(experiment, options, jobs, pool)
        : startRun(experiment, options);
    });
    tuneForSimulation(run.experiment.warmup + run.experiment.cycles);
    recorder.begin();
    for (const caution of run.cautions) printError(`warning: ${caution}`);
    const isWanted = (): boolean =>
      isOutputRead() || recorder.files.length > 1 || flags.report !== undefined;
    if (!(await advanceWithProgress(run, recorder.files.length > 0, isWanted))) {
      const why = isWanted() ? "No file was changed" : "Nothing reads the output any more";
      printError(`Stopped at cycle ${grouped(run.cycle)}. ${why}.`);
      return isWanted() ? EXIT.interrupted : EXIT.done;
    }
    OutputFile.commit(recorder.files);
    return run.finish();
  } finally {
    pool.dismiss();
    for (const file of recorder.files) file.discard();
  }
}
