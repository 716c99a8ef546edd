/** `diagnose --plan`: the production tests of a fabric. */
import { basename } from "node:path";
import { resolveNetwork } from "../../../../experiments/index.js";
import { inFile, readDataFile } from "../../../../formats/index.js";
import { flagOf } from "../../../../reports/index.js";
import {
  type LayeredGraph,
  type TestPlan,
  type TestPlanOptions,
  isAdjacencyFile,
  isLayeredGraph,
  planHeading,
  planTestLines,
  planTests,
  planVerdict,
} from "../../../../studies/index.js";
import { InputError, relativeTo } from "../../../../support/index.js";
import { createTopology } from "../../../../topology/index.js";
import { withExperiment, withFlagNames } from "../../flags/experiment.js";
import type { FlagValues, Flags } from "../../flags/table.js";
import { isFile, readText } from "../../host/files.js";
import { checkOutputs, writeFiles } from "../../host/output-files.js";
import { withProgress } from "../../host/progress.js";
import { EXIT, jsonText, print, printJson } from "../../host/terminal.js";

const SHARED_FLAGS = ["plan", "json", "network"];
/** A longer list of tests is printed only with `-o -`. */
const MOST_PRINTED_LINES = 200;

export const PLAN_FLAGS = {
  "--plan": "Write production tests for open switches, stuck wires and shorts",
  "--adjacent <file|name>": {
    help: "With --plan, the nets that could short: a CSV file of pairs, neighbours, layer, all or none (default: neighbours)",
    values: ["neighbours", "layer", "all", "none"],
  },
  "--rule <rule>": {
    help: "With --plan, when a short counts as tested: strict or paper (default: strict)",
    values: ["strict", "paper"],
  },
  "--nets": "With --plan, take a graph's nodes for nets and its edges for switches",
  "-o, --output <file>": "With --plan, write the tests as text, or to a .json file",
} as const;

/** Whether `--plan` was given. It refuses a flag that is only for the other way of using `diagnose`. */
export function wantsPlan(flags: Flags): boolean {
  const given = Object.keys(flags);
  const isOfPlan = (name: string): boolean =>
    Object.keys(PLAN_FLAGS).some((usage) => usage.split(" ").includes(flagOf(name)));
  const isPlan = given.includes("plan");
  const stray = given.find((name) => !SHARED_FLAGS.includes(name) && isOfPlan(name) !== isPlan);
  if (stray === undefined) return isPlan;
  throw new InputError(
    isPlan
      ? `${flagOf(stray)} does not go with --plan, which tests the wires and switches as they are built`
      : `${flagOf(stray)} needs --plan`,
  );
}

function planOfLayeredFile(path: string, options: TestPlanOptions): TestPlan | undefined {
  if (!/\.(?:ya?ml|json)$/i.test(path) || !isFile(path)) return undefined;
  const { data, locate } = readDataFile(readText(path), path);
  if (!isLayeredGraph(data)) return undefined;
  if ("format" in data)
    throw new InputError(`${path} is a command's result; give the network that it was made from`);
  const { adjacent } = data;
  const graph: LayeredGraph = {
    name: basename(path),
    ...data,
    ...(typeof adjacent === "string" &&
      isAdjacencyFile(adjacent) && { adjacent: relativeTo(path, adjacent) }),
  };
  try {
    return planTests(graph, options);
  } catch (error) {
    const rethrow = (): never => {
      throw error;
    };
    const field = error instanceof InputError ? error.field[0] : undefined;
    const isFlag = (field === "rule" || field === "adjacent") && options[field] !== undefined;
    return isFlag ? rethrow() : inFile({ locate }, rethrow);
  }
}

function planOfNetwork(argument: string, flags: Flags, options: TestPlanOptions): TestPlan {
  const network = withExperiment(argument, { network: flags.network }, resolveNetwork);
  const { spec, name } = createTopology(network);
  const isGraph = typeof spec !== "string";
  if (flags.nets && !isGraph)
    throw new InputError(`--nets is for a graph's file, but ${name} is a topology`);
  const given =
    flags.nets && isGraph
      ? { name, switches: spec.links.map(({ from, to }) => [from, to]) }
      : network;
  const hint = isGraph && !flags.nets ? ". If its nodes are nets and not routers, give --nets" : "";
  return withFlagNames(
    () => planTests(given, options),
    ({ field: [field], problem }) =>
      field === "network" || field === "switches" ? `${argument}: ${problem}${hint}` : undefined,
  );
}

/** Returns the exit code. */
export function writePlan(network: string, flags: FlagValues<typeof PLAN_FLAGS>): number {
  const { adjacent, rule, output } = flags;
  checkOutputs({ output }, [network, adjacent]);
  const plan = withProgress((others) => {
    const options = { ...others, adjacent, rule };
    return (
      withFlagNames(() => planOfLayeredFile(network, options)) ??
      planOfNetwork(network, flags, options)
    );
  });
  const tests = planTestLines(plan);
  const report = (middle: readonly string[]): string[] => [
    ...planHeading(plan),
    "",
    ...middle,
    "",
    ...planVerdict(plan),
  ];
  const file = output === "-" ? undefined : output;
  if (file)
    writeFiles([[file, /\.json$/i.test(file) ? jsonText(plan) : `${report(tests).join("\n")}\n`]]);
  if (flags.json) printJson(plan);
  else if (file) print(report([`Wrote the tests to ${file}`]));
  else if (output || tests.length <= MOST_PRINTED_LINES) print(report(tests));
  else print(report(["The tests are long; -o FILE writes them, and -o - prints them."]));
  return plan.undetected.length + plan.falseAlarms > 0 ? EXIT.fault : EXIT.done;
}
