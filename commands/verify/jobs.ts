/**
 * How worker threads share in `verify`. A proof's options hold functions, which cannot be sent. So a worker loads the same
 * experiment for itself, and a job only says which of its proofs is meant.
 */
import { type Workers, type PartMaker, type Pass, partsOfPass } from "../../analysis/index.js";
import {
  type ExperimentInput,
  type Loadable,
  afterFailures,
  loadAllPrograms,
  checkExperiment,
  proofOptions,
  resolveSettings,
} from "../../experiments/index.js";
import type { Host } from "../../formats/index.js";
import type { Failure } from "../../network/index.js";
import { FaultSets } from "./any-faults.js";

type Task = Pass | { readonly anyFaults: number };

export interface VerifyJob {
  /** An index into the experiment's programs. */
  readonly program: number;
  /** The fabric's state, in a network that reconfigures. */
  readonly form: readonly number[];
  readonly failures: readonly Failure[];
  readonly task: Task;
}

/** The main thread's side: gives the workers for one program after some failures, in whatever form the network then has. */
export function workersIn(
  programs: readonly Loadable[],
  workers: Workers<VerifyJob> | undefined,
): (program: Loadable, failures: readonly Failure[]) => Workers<Task> | undefined {
  return (program, failures) =>
    workers &&
    ((task, blocks) => {
      const form = [...(program.topology.blueprint.fabric?.().state ?? [])];
      return workers({ program: programs.indexOf(program), form, failures, task }, blocks);
    });
}

/** A worker's side. Its host must read the same text from each file as the main thread's did. */
export function verifyHelper(
  experiment: ExperimentInput,
  host: Host,
): (job: VerifyJob) => PartMaker {
  const input = checkExperiment(experiment);
  const programs = loadAllPrograms(input, host);
  const common = proofOptions(resolveSettings(input, programs, { ...host, memoryBytes: Infinity }));
  return ({ program: place, form, failures, task }) => {
    const program = programs[place];
    program.topology.blueprint.fabric?.().state.set(form);
    const options = afterFailures(common, program, failures);
    return "anyFaults" in task
      ? new FaultSets(task.anyFaults, program, options)
      : partsOfPass(program, options, task);
  };
}
