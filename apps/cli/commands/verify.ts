import type { Command } from "commander";
import type { VerifyResult } from "../../../commands/index.js";
import { type ExperimentInput, printExperiment } from "../../../experiments/index.js";
import { drawVerification, numberOrText, verifyReport } from "../../../reports/index.js";
import { debugHint } from "../debug/hints.js";
import { type Flags, host, withExperiment } from "../flags/experiment.js";
import { FAULT_SEEDS_FLAG, faultSetsReport, proveEachSet } from "../flags/fault-seeds.js";
import { jobsOf } from "../flags/jobs.js";
import { repeated } from "../flags/repeated.js";
import { addRunFlags } from "../flags/run.js";
import { printWarnings } from "../host/errors.js";
import { checkOutputs, writeFiles } from "../host/output-files.js";
import { ProgressLine } from "../host/progress.js";
import { EXIT, print, printJson } from "../host/terminal.js";
import { verifyOnThreads } from "../threads/verify-threads.js";

interface VerifyFlags extends Flags {
  readonly program?: string;
  readonly sameAs?: string;
  readonly traceFile?: string;
  readonly matrixFile?: string;
  readonly expect?: string[];
  readonly anyFaults?: number;
  readonly faultSeeds?: string;
  readonly witness?: string;
  readonly svg?: string;
  readonly dot?: string;
}

export function addVerify(program: Command, exit: (code: number) => void): Command {
  const command = program
    .command("verify <network>")
    .description("Prove that no run can lose a packet or deadlock")
    .option(
      "--witness <file>",
      "If there is a cycle, look for packets that deadlock, and write them as an experiment",
    )
    .option("--svg <file>", "Draw the failing path or the cycle")
    .option("--dot <file>", "Draw it for Graphviz")
    .option("--same-as <file|name>", "Prove that this program makes the same decisions")
    .option("--expect <terms>", "Also require these, as in minimal,adaptive,classes=2", repeated)
    .option("--any-faults <n>", "Also prove it with every set of n failed links", numberOrText)
    .option(...FAULT_SEEDS_FLAG)
    .option(
      "--jobs <n>",
      "Threads to share a long proof (default: one for each core)",
      numberOrText,
    );
  // It takes all that run does, so that a run is verified by changing one word of its command.
  return addRunFlags(command).action((network: string, flags: VerifyFlags) => {
    const { witness, svg, dot } = flags;
    const jobs = jobsOf(flags.jobs);
    checkOutputs({ witness, svg, dot }, [
      network,
      flags.program,
      flags.sameAs,
      flags.traceFile,
      flags.matrixFile,
    ]);
    const progress = new ProgressLine();
    const options = {
      ...host(),
      sameAs: flags.sameAs,
      expect: flags.expect,
      anyFaults: flags.anyFaults,
      witness: flags.witness !== undefined,
    };
    const prove = (given: Flags): [VerifyResult, ExperimentInput] =>
      withExperiment(network, given, (experiment) => [
        verifyOnThreads(jobs, experiment, {
          ...options,
          onProgress: ({ stage, done, total }) => progress.show(stage, done, total),
        }),
        experiment,
      ]);
    if (flags.faultSeeds !== undefined) {
      const faultSets = proveEachSet(flags.faultSeeds, flags, (given) => prove(given)[0]);
      const passed = faultSets.every((proof) => proof.passed);
      progress.clear();
      printWarnings(faultSets[0].warnings);
      if (flags.json) printJson({ passed, faultSets });
      else print(faultSetsReport(faultSets));
      return exit(passed ? EXIT.done : EXIT.fault);
    }
    const [result, experiment] = prove(flags);
    progress.clear();
    printWarnings(result.warnings);
    const files = write(result, flags);
    const debug = debugHint(network, flags, experiment, result);
    if (flags.json) printJson({ ...result, files, debug });
    else
      print([
        ...verifyReport(result, flags.witness),
        ...files.filter((file) => file !== flags.witness).map((file) => `Wrote ${file}`),
        ...(debug ? ["", `Step through it: ${debug}`] : []),
      ]);
    exit(result.passed ? EXIT.done : EXIT.fault);
  });
}

function write(result: VerifyResult, { witness, svg, dot }: VerifyFlags): string[] {
  const files: [string, string][] = [];
  if (witness !== undefined && result.witness)
    files.push([
      witness,
      printExperiment(result.witness, /\.json$/i.test(witness) ? "json" : "yaml"),
    ]);
  if (svg !== undefined) files.push([svg, drawVerification(result, "svg")]);
  if (dot !== undefined) files.push([dot, drawVerification(result, "dot")]);
  writeFiles(files);
  return files.map(([path]) => path);
}
