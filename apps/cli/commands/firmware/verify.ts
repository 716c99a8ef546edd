import type { VerifyOptions, VerifyResult } from "../../../../commands/index.js";
import {
  type ExperimentInput,
  fieldsInGroup,
  printExperiment,
} from "../../../../experiments/index.js";
import { drawVerification, numberOrText, verifyReport } from "../../../../reports/index.js";
import { debugHint } from "../../debug/hints.js";
import { withExperiment } from "../../flags/experiment.js";
import { faultSetsReport, proveEachSet } from "../../flags/fault-seeds.js";
import { jobsOf } from "../../flags/jobs.js";
import { NETWORK_AND_OVERRIDES, programNames, runFlags } from "../../flags/run.js";
import { type Flags, fieldFlags, repeated } from "../../flags/table.js";
import { printWarnings } from "../../host/errors.js";
import { host } from "../../host/host.js";
import { checkOutputs, writeFiles } from "../../host/output-files.js";
import { withProgress } from "../../host/progress.js";
import { type Subcommand, showResult } from "../../subcommand.js";
import { verifyOnThreads } from "../../threads/verify-threads.js";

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

export const VERIFY_COMMAND: Subcommand<VerifyFlags> = {
  name: "verify",
  arguments: NETWORK_AND_OVERRIDES,
  group: "firmware",
  summary: "Prove that no run can lose a packet or deadlock",
  examples: [
    "verify mesh --program mesh-odd-even",
    "verify ring:k=8 --program ring-no-dateline --witness hang.yaml",
  ],
  flags: () => ({
    "--witness <file>":
      "If there is a cycle, look for packets that deadlock, and write them as an experiment",
    "--same-as <file|name>": {
      help: "Prove that this program makes the same decisions",
      values: programNames(),
    },
    "--expect <terms>": {
      help: "Also require these, as in minimal,adaptive,classes=2",
      parse: repeated,
    },
    "--any-faults <n>": {
      help: "Also prove it with every set of n failed links",
      parse: numberOrText,
    },
    "--svg <file>": "Draw the failing path or the cycle",
    // It takes all that run does, so that a run is verified by changing one word of its command.
    ...runFlags(),
    ...fieldFlags([...fieldsInGroup("measurement"), "load"], { isCommon: false }),
    "--dot <file>": { help: "Draw what --svg does, for Graphviz", group: "output" },
    "--fault-seeds <seeds>": {
      help: "Prove it for each of these sets of --fail-random's links, as in 1:10",
      group: "faults",
    },
    "--jobs <n>": {
      help: "Threads to share a long proof (default: one for each core)",
      group: "measurement",
      parse: numberOrText,
    },
  }),
  run(flags, network) {
    const { witness, svg, dot, sameAs, expect, anyFaults, faultSeeds } = flags;
    const jobs = jobsOf(flags.jobs);
    checkOutputs({ witness, svg, dot }, [
      network,
      flags.program,
      sameAs,
      flags.traceFile,
      flags.matrixFile,
    ]);
    const asked = { sameAs, expect, anyFaults, witness: witness !== undefined };
    const prove = (
      given: Flags,
      onProgress: VerifyOptions["onProgress"],
    ): [VerifyResult, ExperimentInput] =>
      withExperiment(network, given, (experiment) => [
        verifyOnThreads(jobs, experiment, { ...host(), ...asked, onProgress }),
        experiment,
      ]);
    if (faultSeeds !== undefined) {
      const faultSets = withProgress((onProgress) =>
        proveEachSet(faultSeeds, flags, (given) => prove(given, onProgress)[0]),
      );
      const passed = faultSets.every((proof) => proof.passed);
      printWarnings(faultSets[0].warnings);
      return showResult(flags, { passed, faultSets }, () => faultSetsReport(faultSets), passed);
    }
    const [result, experiment] = withProgress((onProgress) => prove(flags, onProgress));
    const files = write(result, flags);
    const debug = debugHint(network, flags, experiment, result);
    const report = (): string[] => [
      ...verifyReport(result, witness),
      ...files.filter((file) => file !== witness).map((file) => `Wrote ${file}`),
      ...(debug ? ["", `Step through it: ${debug}`] : []),
    ];
    return showResult(flags, { ...result, files, debug }, report, result.passed);
  },
};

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
