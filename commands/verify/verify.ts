import {
  type Equivalence,
  type Workers,
  type Progress,
  type Proof,
  type ProofOptions,
  completed,
  proveSame,
  routesHold,
} from "../../analysis/index.js";
import type { Diagnostic } from "../../assembler/index.js";
import {
  BEST,
  type ExperimentInput,
  type Loadable,
  type Network,
  type ProgramSpec,
  type ReconfigureSpec,
  type RunOptions,
  VERSION,
  allPrograms,
  checkExperiment,
  checkProgram,
  checkRoom,
  failuresOf,
  loadedOn,
  networkAndProgram,
  planRun,
  planText,
  programName,
  proofOptions,
  routerSettings,
} from "../../experiments/index.js";
import type { Host } from "../../formats/index.js";
import { type Image, headersRead } from "../../isa/index.js";
import { type Failure, type Labels, mostOccupancy, prioritiesOf } from "../../network/index.js";
import { InputError } from "../../support/index.js";
import { type Topology, type TwinPlan, TwinTopology } from "../../topology/index.js";
import { type AnyFaults, underAnyFaults } from "./any-faults.js";
import { leftUndecided, proveEras, routersLostInUse } from "./epochs.js";
import { type Expectation, parseExpectations } from "./expectations.js";
import { type Forms, proveForms } from "./forms.js";
import { type VerifyJob, helpersIn } from "./jobs.js";
import { type Loss, beyondRoutes, failedRouterLoss, undecidedBy } from "./losses.js";
import { findMachineWitness } from "./memory-witness.js";
import { verdictOf } from "./verdict.js";
import { findWitness } from "./witness.js";

export interface VerifyOptions extends RunOptions {
  /** Also prove that this program makes the same decisions. */
  readonly sameAs?: ProgramSpec;
  /** Such as `["minimal", "classes=2"]`. */
  readonly expect?: readonly string[];
  /** Also prove it under every set of this many failed links. */
  readonly anyFaults?: number;
  /** Where there is a cycle, look for packets that deadlock the simulator. */
  readonly witness?: boolean;
  /** Called between slices of the work. It may throw, to give up. */
  readonly onProgress?: (progress: Progress) => void;
}

export interface VerifyResult extends Proof {
  /** No run can lose a packet, deadlock or fault; and all that `sameAs`, `anyFaults` and `expect` asked is proven. */
  readonly passed: boolean;
  /** The ways in which a run can lose packets even where every route arrives. With any, it has not passed. */
  readonly losses: readonly Loss[];
  readonly network: string;
  /** Where the routers of a user's graph have names. All other fields give routers by number. */
  readonly routerNames?: readonly string[];
  /** Where the network is a user's own. */
  readonly graph?: Exclude<Network, string>;
  /** The experiment's, which decide what graph a reconfigurable network has. */
  readonly reconfigure?: readonly ReconfigureSpec[];
  /** Where each switch is two chips, which has each port. */
  readonly twins?: TwinPlan;
  /** Where it takes several forms. The findings are of the last that was tried. */
  readonly forms?: Forms;
  readonly program: string;
  readonly routers: number;
  readonly terminals: number;
  readonly channels: number;
  readonly classes: number;
  /** Ordered pairs of terminals that work; in a machine, pairs of a processor and a memory. */
  readonly pairs: number;
  /** What had failed, for this proof. */
  readonly failed: readonly Failure[];
  readonly anyFaults?: AnyFaults;
  /** What `throughput` supposes. */
  readonly workload: {
    readonly traffic: string;
    readonly packetFlits: number;
    readonly routingDelay: "firmware" | number;
    readonly ipc: number;
  };
  /** Where a header reads `flow` or `priority`: how many of the traffic's there were to try. Others are not proven. */
  readonly tried?: { readonly flows?: number; readonly priorities?: number };
  readonly sameAs?: Equivalence & { readonly program: string };
  readonly expectations?: readonly Expectation[];
  /** An experiment that ends as `deadlocked`; `null` if one was looked for and not found. */
  readonly witness?: ExperimentInput | null;
  /** Where there is a cycle, a network of this size whose own program has none. */
  readonly safeTwin?: string;
  readonly warnings: readonly Diagnostic[];
  readonly version: string;
}

export function verify(experiment: ExperimentInput, options: VerifyOptions = {}): VerifyResult {
  return verifyWith(undefined, experiment, options);
}

/** The result does not depend on the helpers, who make their parts with a `verifyHelper`. */
export function verifyWith(
  workers: Workers<VerifyJob> | undefined,
  experiment: ExperimentInput,
  options: VerifyOptions,
): VerifyResult {
  const input = checkExperiment(experiment);
  const checks = parseExpectations([options.expect ?? []].flat());
  const programs = allPrograms(input, options);
  const [{ topology }] = programs;
  const twins = topology instanceof TwinTopology ? topology.plan : undefined;
  const other =
    options.sameAs === undefined
      ? undefined
      : otherProgram(options.sameAs, input, topology, options);
  const usual = routerSettings(input, programs);
  for (const program of programs) checkRoom(program, options, options.witness ? usual : undefined);
  // Planning a run refuses whatever `run` would. Nothing is simulated, so its buffers need not fit in memory.
  const { settings } = planRun(input, programs, { ...options, memoryBytes: Infinity });
  const common = proofOptions(settings);
  const { name: traffic, packetFlits, routingDelay, ipc } = common;
  const finish = <Result>(work: Generator<Progress, Result>): Result =>
    completed(work, options.onProgress);

  const schedule = failuresOf(input.faults ?? [], topology);
  const helpersFor = helpersIn(programs, workers);
  const lostRouters = new Set<Failure>();
  const {
    program: subject,
    proof,
    failures,
    options: final,
    forms,
  } = finish(
    proveForms(programs, input, function* () {
      for (const failure of yield* routersLostInUse(programs, input, schedule, common))
        lostRouters.add(failure);
      return yield* proveEras(programs, input, schedule, common, helpersFor);
    }),
  );
  const { image } = subject;
  for (const name of ["sameAs", "anyFaults"] as const)
    if (forms && options[name] !== undefined)
      throw new InputError(
        `this is proven for one form, but the network takes ${forms.count}; leave out the controller, and any steps after cycle 0`,
        [name],
      );
  const anyFaults =
    options.anyFaults === undefined
      ? undefined
      : finish(underAnyFaults(options.anyFaults, subject, final, helpersFor(subject, failures)));
  const sameAs = other && {
    program: programName(other.embedded),
    ...finish(
      proveSame([image, other.image], topology, {
        ...final,
        mostOccupancy: mostOccupancy(settings.router),
      }),
    ),
  };
  const expectations = checks.map((check) => check({ ...proof, classes: image.classes }));
  const beyond = beyondRoutes(settings, topology, common.roles);
  const losses = [
    ...[...lostRouters].map((failure) => failedRouterLoss(failure, topology)),
    ...beyond.losses,
  ];
  const changes = programs.length > 1 || schedule.some(({ cycle }) => cycle > 0);
  const doubt =
    beyond.doubt ??
    (anyFaults && changes
      ? "the sets of failed links were tried only with the last program and after the last fault, and the network changes as it runs"
      : undecidedBy(losses));
  const result: VerifyResult = {
    passed:
      routesHold(proof) &&
      losses.length === 0 &&
      !doubt &&
      !anyFaults?.failing.length &&
      (!sameAs || sameAs.same === true) &&
      expectations.every(({ met }) => met),
    losses,
    network: topology.name,
    ...(topology.routerNames && { routerNames: topology.routerNames }),
    ...(typeof topology.spec !== "string" && { graph: topology.spec }),
    ...(input.reconfigure && { reconfigure: input.reconfigure }),
    ...(twins && { twins }),
    ...(forms && { forms }),
    program: programName(subject.embedded),
    routers: topology.routers,
    terminals: topology.terminals,
    channels: topology.graph.channels,
    classes: image.classes,
    pairs: pairsTried(topology, final),
    failed: failures,
    ...(anyFaults && { anyFaults }),
    ...(beyond.doubt && routesHold(proof) ? leftUndecided(proof, beyond.doubt) : proof),
    workload: { traffic, packetFlits, routingDelay, ipc },
    ...labelsTried(image, common.labels),
    ...(sameAs && { sameAs }),
    ...(checks.length > 0 && { expectations }),
    ...(options.witness &&
      proof.cycle && {
        witness: finish(
          proof.replies?.failing === "both"
            ? findMachineWitness(
                input,
                { classes: image.classes, isSlotted: common.core === "slotted" },
                options,
              )
            : findWitness(
                subject,
                {
                  ...input,
                  // The witness has traffic of its own, for which other ports might be best.
                  ...(twins && input.twins === BEST && { twins: planText(twins) }),
                  faults: failures.map((failure) => ({ ...failure, cycle: 0 })),
                },
                proof.cycle,
                common.labels,
              ),
        ),
      }),
    ...(proof.cycle && topology.safeTwin && { safeTwin: topology.safeTwin }),
    warnings: [...programs, other].flatMap((each) => each?.warnings ?? []),
    version: VERSION,
  };
  return doubt && verdictOf(result) === "undecided" ? { undecided: doubt, ...result } : result;
}

function pairsTried({ terminals }: Topology, { roles, outages }: ProofOptions): number {
  if (!roles) return (outages?.workingTerminals ?? terminals) ** 2;
  const [processors, memories] = [roles.processors, roles.memories].map(
    ({ first, count }) =>
      count - (outages?.terminals.subarray(first, first + count).filter(Boolean).length ?? 0),
  );
  return processors * memories;
}

function labelsTried(image: Image, labels: Labels | undefined): Pick<VerifyResult, "tried"> {
  const priorities = labels ? prioritiesOf(labels).values?.length : 1;
  const tried = {
    ...(headersRead(image, "flow") && { flows: labels?.flows.length ?? 1 }),
    ...(headersRead(image, "priority") && priorities && { priorities }),
  };
  return Object.keys(tried).length > 0 ? { tried } : {};
}

function otherProgram(
  spec: ProgramSpec,
  input: ExperimentInput,
  topology: Topology,
  host: Host,
): Loadable {
  try {
    const { reconfigure } = input;
    const program = checkProgram(spec, ["program"]);
    const whole = networkAndProgram({ network: topology.spec, reconfigure, program }, host);
    return loadedOn(topology, whole, input);
  } catch (error) {
    throw error instanceof InputError && error.field.length > 0
      ? new InputError(error.problem, ["sameAs"])
      : error;
  }
}
