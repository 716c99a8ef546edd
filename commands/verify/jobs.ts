/**
 * How helpers share in `verify`. A proof's options hold functions, which cannot be sent. So a helper loads the same
 * experiment for itself, and a job only says which of its proofs is meant.
 */
import { type Helpers, type Parts, type Pass, partsOfPass } from "../../analysis/index.js";
import {
  type ExperimentInput,
  type Given,
  type Loadable,
  type RunOptions,
  afterFailures,
  checkExperiment,
  laterPrograms,
  networkAndProgram,
  proofTraffic,
  reconfiguredFor,
  settingsFor,
} from "../../experiments/index.js";
import type { Host } from "../../formats/index.js";
import type { Failure } from "../../network/index.js";
import { Arena } from "../../support/index.js";
import { FaultSets } from "./any-faults.js";

type Task = Pass | { readonly anyFaults: number };

export interface VerifyJob {
  /** Its place among the experiment's programs. */
  readonly program: number;
  /** The fabric's state, in a network that reconfigures. */
  readonly form: readonly number[];
  readonly failures: readonly Failure[];
  readonly task: Task;
}

export function proofSettings(
  input: ExperimentInput,
  programs: readonly Loadable[],
  { processor }: RunOptions,
): Given & Pick<RunOptions, "processor"> {
  const given = settingsFor(input, programs);
  const { topology } = programs[0];
  const { depthAt = given.depthAt, leastDepth } = reconfiguredFor(new Arena(), given, topology);
  return { ...given, depthAt, leastDepth, processor };
}

/** The owner's side: gives the helpers for one program after some failures, in whatever form the network then has. */
export function helpersIn(
  programs: readonly Loadable[],
  helpers: Helpers<VerifyJob> | undefined,
): (program: Loadable, failures: readonly Failure[]) => Helpers<Task> | undefined {
  return (program, failures) =>
    helpers &&
    ((task, blocks) => {
      const form = [...(program.topology.blueprint.fabric?.().state ?? [])];
      return helpers({ program: programs.indexOf(program), form, failures, task }, blocks);
    });
}

/** A helper's side. Its host must read the same text from each file as the owner's did. */
export function verifyHelper(experiment: ExperimentInput, host: Host): (job: VerifyJob) => Parts {
  const input = checkExperiment(experiment);
  const main = networkAndProgram(input, host);
  const programs = [main, ...laterPrograms(input, main, host)];
  const settings = proofSettings(input, programs, host);
  const [, workload] = proofTraffic(settings, main.topology, host);
  return ({ program: place, form, failures, task }) => {
    const program = programs[place];
    program.topology.blueprint.fabric?.().state.set(form);
    const options = afterFailures({ ...settings, ...workload }, program, failures);
    return "anyFaults" in task
      ? new FaultSets(task.anyFaults, program, options)
      : partsOfPass(program.image, program.topology, options, task);
  };
}
