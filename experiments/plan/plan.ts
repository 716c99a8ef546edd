/**
 * From an experiment to the plan of its run:
 *
 *     check the fields -> assemble the programs -> resolve the settings -> load the firmware -> make the source
 *
 * Whatever `run` would refuse is refused here, before any cycle is simulated.
 */
import type { Diagnostic } from "../../assembler/index.js";
import { Firmware, type Plan } from "../../network/index.js";
import { type Arena, pick } from "../../support/index.js";
import { EXPERIMENT_VERSION, type Experiment, type ExperimentInput } from "../schema/experiment.js";
import { FIELD_NAMES } from "../schema/fields.js";
import type { TrafficSpec } from "../traffic/catalogue.js";
import type { RunContext, Workload } from "../traffic/kind.js";
import { checkWithinWindow, plannedChanges } from "./changes.js";
import { loadAllPrograms } from "./firmware/later-programs.js";
import { type Loadable, type RunOptions, checkInput } from "./firmware/loadable.js";
import { checkWindows, lastWindowedCycle } from "./graph/reconfiguring.js";
import { boundFinder } from "./load-bound.js";
import { type ResolvedSettings, resolveSettings } from "./resolve.js";
import { checkMatrix } from "./routers/arbiters.js";
import { checkBuffers, routerAsFields } from "./routers/settings.js";

export interface PlanOptions extends RunOptions, Pick<RunContext, "isOnlyChecked"> {
  /** The firmware records each instruction that it executes, for a debugger. */
  readonly recordsWords?: boolean;
}

export interface Prepared extends Pick<Workload<unknown>, "offeredLoad" | "usualLoad"> {
  /** With its defaults filled in and its files embedded. */
  readonly experiment: Experiment;
  readonly settings: ResolvedSettings;
  readonly arena: Arena;
  readonly plan: Plan;
  /** The first, and then those that it is reprogrammed with. */
  readonly programs: readonly Loadable[];
  readonly warnings: readonly Diagnostic[];
  /** What was chosen for the user, and why. */
  readonly notes: readonly string[];
}

export function prepare(data: unknown, options: PlanOptions): Prepared {
  const input = checkInput(data, options);
  return planRun(input, loadAllPrograms(input, options), options);
}

/** The same, for an experiment whose fields have been checked and whose programs have been assembled. */
export function planRun(
  input: ExperimentInput,
  programs: readonly Loadable[],
  options: PlanOptions,
): Prepared {
  const [{ topology }] = programs;
  const settings = resolveSettings(input, programs, options);
  const { arena, router, traffic, measurement, reconfiguring } = settings;
  const [firmware, ...later] = programs.map(
    ({ image }) =>
      new Firmware(arena, image, topology, { ...router, recordsWords: options.recordsWords }),
  );
  const changes = plannedChanges(input, router);
  const { isOnlyChecked } = options;
  const workload = traffic.workload({ arena, firmware, router, changes, isOnlyChecked });
  const { source, labels, messagePackets, endless, warmup, cycles, drainCycles, runLength } =
    workload;

  checkBuffers(input, router, topology, settings.leastDepth);
  checkWithinWindow(input, workload);
  checkMatrix(router, topology, warmup + cycles);
  checkWindows(measurement.windowCycles, workload, topology);

  const findBound = boundFinder(programs[programs.length - 1], settings, workload);
  const lastWindowed = lastWindowedCycle(measurement.windowCycles, topology);
  return {
    experiment: filledIn(input, programs, settings, workload),
    settings,
    arena,
    plan: {
      firmware,
      changes: (input.reprogram ?? []).map(({ cycle, drain = true }, at) => ({
        cycle,
        drain,
        firmware: later[at],
      })),
      reconfiguring,
      router,
      traffic: { source, labels, messagePackets, endless: endless && { ...endless, findBound } },
      measurement: {
        ...measurement,
        warmup,
        cycles,
        drainCycles,
        runLength: runLength && {
          ...runLength,
          lastCycle: Math.min(runLength.lastCycle, lastWindowed),
        },
      },
    },
    programs,
    warnings: programs.flatMap(({ warnings }) => warnings),
    notes: [...settings.notes, ...workload.notes],
    offeredLoad: workload.offeredLoad,
    usualLoad: workload.usualLoad,
  };
}

/** The experiment as a result embeds it. It has a field only where that is in use. */
function filledIn(
  input: ExperimentInput,
  [main, ...later]: readonly Loadable[],
  { router, measurement }: ResolvedSettings,
  { spec, load, warmup, cycles }: Workload<TrafficSpec>,
): Experiment {
  const { reprogram = [], faults = [], reconfigure = [], etaWeights } = input;
  const fields = {
    ...input,
    ...measurement,
    ...routerAsFields(input, router),
    load,
    warmup,
    cycles,
  };
  return {
    version: EXPERIMENT_VERSION,
    network: main.topology.spec,
    program: main.embedded,
    traffic: spec,
    ...pick(fields, FIELD_NAMES),
    reprogram: reprogram.map(({ cycle, drain = true }, at) => ({
      cycle,
      program: later[at].embedded,
      drain,
    })),
    faults,
    ...(reconfigure.length > 0 && { reconfigure }),
    ...(etaWeights && { etaWeights }),
  };
}
