/** The arbiter's settings: what the routers make of them, and the combinations that make no sense. */
import type { RouterSettings } from "../../../network/index.js";
import { ARBITRATED, DEFAULT_MATRIX, type MatrixRule, QUEUES } from "../../../router/index.js";
import { counted, grouped, inField, largestOf, quote } from "../../../support/index.js";
import type { Topology } from "../../../topology/index.js";
import {
  needsReference,
  parseOrder,
  parseReference,
  parseSchedule,
} from "../../schema/arbiter-text.js";
import type { ExperimentInput } from "../../schema/experiment.js";
import { FIELDS } from "../../schema/fields.js";
import { refuse } from "../../schema/refuse.js";

const OF_MATRIX = ["arbiterPolicy", "arbiterReference", "arbiterOrder", "arbiterSchedule"] as const;

/** Something must be left for the arbiter to decide. */
function checkAllocation(router: RouterSettings): void {
  const { arbiter, core, matching = "rounds", vcs, sharedBus } = router;
  if (!arbiter) return;
  if (core === "slotted") {
    if (arbiter === "matrix" && QUEUES[router.queues ?? "input"].hasInnerLanes)
      refuse(
        "queues",
        "the matrix arbiter ranks inputs, and packets in a central buffer have left theirs; use queues input, or another arbiter",
      );
    const isIdle = matching !== "rounds" && vcs === 1 && sharedBus === "none";
    if (isIdle && arbiter !== FIELDS.arbiter.slottedDefault)
      refuse(
        "arbiter",
        `the ${matching} matching decides who gets an output; leave one of them out`,
      );
    return;
  }
  for (const name of ["vcAllocator", "switchAllocator"] as const)
    if (!ARBITRATED[router[name]])
      refuse(
        name,
        `${router[name]} has its own rule for who gets an output; leave the arbiter out, or use one of ${Object.keys(ARBITRATED).join(", ")}`,
      );
}

function matrixSettings(
  input: ExperimentInput,
): Pick<RouterSettings, "arbiterMatrix" | "arbiterCommands"> {
  const { arbiterPolicy: policy = DEFAULT_MATRIX.policy } = input;
  const parsed = <Value>(
    name: (typeof OF_MATRIX)[number],
    parse: (text: NonNullable<ExperimentInput[typeof name]>) => Value,
  ): Value | undefined => {
    const text = input[name];
    return text === undefined ? undefined : inField([name], () => parse(text));
  };
  const usual = parsed("arbiterReference", parseReference);
  const complete = <Rule extends MatrixRule>(rule: Rule): Rule => {
    const { reference = usual } = rule;
    if (!reference && needsReference(rule.policy))
      refuse(
        "arbiterReference",
        `it is missing, and ${rule.policy} needs it; give an input port or a level, as in input=3 or level=2`,
      );
    return { ...rule, reference };
  };
  return {
    arbiterMatrix: complete({ policy, order: parsed("arbiterOrder", parseOrder) ?? [] }),
    arbiterCommands: parsed("arbiterSchedule", parseSchedule)?.map((command) =>
      command.kind === "policy" ? complete(command) : command,
    ),
  };
}

/** Any of the matrix arbiter's own fields selects it, unless another is named. */
export function withArbiter(input: ExperimentInput, router: RouterSettings): RouterSettings {
  const { arbiter: chosen } = input;
  const own = OF_MATRIX.find((name) => input[name] !== undefined);
  if (own && chosen && chosen !== "matrix")
    refuse(own, `only the matrix arbiter has this, not ${quote(chosen)}; leave one of them out`);
  const settings: RouterSettings =
    own || chosen === "matrix"
      ? { ...router, arbiter: "matrix", ...matrixSettings(input) }
      : router;
  checkAllocation(settings);
  return settings;
}

/** Some router must have each input and level that is named, and each command must come before cycle `end`. */
export function checkMatrix(
  { arbiterMatrix, arbiterCommands = [] }: RouterSettings,
  { graph: { firstInput } }: Topology,
  end: number,
): void {
  if (!arbiterMatrix) return;
  const most = largestOf(firstInput, (first, at) => first - firstInput[at - 1] || 0);
  const check = (name: keyof ExperimentInput, what: string, number: number): void => {
    if (number >= most)
      refuse(
        name,
        `found ${what} ${number}, but no router has more than ${counted(most, "input")}; use 0 to ${most - 1}`,
      );
  };
  const checkRule = (name: keyof ExperimentInput, { reference = { level: 0 } }: MatrixRule): void =>
    Object.entries<number>(reference).forEach(([what, number]) => check(name, what, number));
  checkRule("arbiterReference", arbiterMatrix);
  for (const input of arbiterMatrix.order) check("arbiterOrder", "input", input);
  for (const command of arbiterCommands) {
    if (command.kind === "swap") check("arbiterSchedule", "input", Math.max(...command.inputs));
    if (command.kind === "policy") checkRule("arbiterSchedule", command);
    if (command.cycle >= end)
      refuse(
        "arbiterSchedule",
        `found cycle ${grouped(command.cycle)}, but the measured window ends before that; use 0 to ${grouped(end - 1)}, or more cycles`,
      );
  }
}
