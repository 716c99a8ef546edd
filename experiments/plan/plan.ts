/** Checks an experiment against its network and firmware, fills in its defaults, and plans the run. */
import type { Diagnostic } from "../../assembler/index.js";
import type { LocalProcessor } from "../../emulator/index.js";
import { DEFAULT_MEMORY_BYTES, type Host } from "../../formats/index.js";
import {
  Firmware,
  type FirmwareChange,
  type MeasurementPlan,
  type Plan,
  checkFootprint,
  readsRoutes,
} from "../../network/index.js";
import { QUEUES } from "../../router/index.js";
import {
  Arena,
  InputError,
  LIMITS,
  checked,
  grouped,
  inField,
  integer,
} from "../../support/index.js";
import {
  EXPERIMENT_VERSION,
  type Experiment,
  type ExperimentInput,
  checkExperiment,
} from "../schema/experiment.js";
import { DEFAULTS, FIELDS, type Settings } from "../schema/fields.js";
import { replyChannels } from "../traffic/demand.js";
import { checkMatrix, withArbiter } from "./arbiters.js";
import { depthsFrom } from "./buffer-depths.js";
import { coveringCredits } from "./default-buffers.js";
import { outagesOf, silentFaultsOf } from "./failures.js";
import { laterPrograms } from "./later-programs.js";
import { boundFinder } from "./load-bound.js";
import { type Loadable, networkAndProgram } from "./programs.js";
import { checkWindows, lastWindowedCycle, reconfiguredFor } from "./reconfiguring.js";
import { schedulerDefaults, schedulingFor } from "./scheduling.js";
import { isSlotted, slottedSettings } from "./slotted.js";
import { sourceQueueSettings } from "./source-queues.js";
import { type Given, type Workload, checkBuffers, workloadFor } from "./workload.js";

export interface RunOptions extends Host {
  /** Answers `MSG`, in place of the program's `.processor` routine. */
  readonly processor?: LocalProcessor;
}

export interface Prepared {
  readonly experiment: Experiment;
  readonly arena: Arena;
  readonly plan: Plan;
  /** The first, and then those that it is reprogrammed with. */
  readonly programs: readonly Loadable[];
  readonly footprintBytes: number;
  readonly warnings: readonly Diagnostic[];
  /** What was chosen for the user, and why. */
  readonly notes: readonly string[];
  readonly measuredFlits?: number;
  readonly scheduledLoad?: Workload["scheduledLoad"];
  readonly usualLoad?: Workload["usualLoad"];
}

export function checkProcessor(processor: LocalProcessor | undefined): void {
  if (!processor) return;
  checked(integer(0, LIMITS.delayCycles), processor.delayCycles, ["processor", "delayCycles"]);
  if (typeof processor.answer !== "function")
    throw new InputError("it must be a function", ["processor", "answer"]);
}

export function prepare(data: unknown, options: RunOptions, recordsWords = false): Prepared {
  const input = checkExperiment(data);
  checkProcessor(options.processor);
  const main = networkAndProgram(input, options);
  return prepareLoaded(
    input,
    [main, ...laterPrograms(input, main, options)],
    options,
    recordsWords,
  );
}

/** The same, for an experiment whose fields have been checked and whose programs have been assembled. */
export function prepareLoaded(
  input: ExperimentInput,
  all: readonly Loadable[],
  options: RunOptions,
  recordsWords = false,
): Prepared {
  const [main] = all;
  const { topology } = main;
  const reprogram = input.reprogram ?? [];
  const footprintsOf = (routers: Given): number[] =>
    all.map(({ image }) =>
      inField(["network"], () =>
        checkFootprint(topology, image, routers, options.memoryBytes ?? DEFAULT_MEMORY_BYTES),
      ),
    );
  const usual = settingsFor(input, all);
  // The buffers' depth comes from the graph, which is built only once it is known to fit.
  footprintsOf(usual);
  const given = coveringCredits(input, usual, topology);
  const footprints = footprintsOf(given);

  const { faults = [], reconfigure = [], etaWeights } = input;
  const arena = new Arena();
  const { reconfiguring, ...reconfigured } = reconfiguredFor(arena, given, topology);
  const settings = {
    ...given,
    ...reconfigured,
    processor: options.processor,
    recordsWords,
    outages: outagesOf(faults, topology),
    silentFaults: silentFaultsOf(faults, topology),
  };
  const [firmware, ...others] = all.map(
    ({ image }) => new Firmware(arena, image, topology, settings),
  );
  const changes = reprogram.map(({ cycle, drain = true }, at): FirmwareChange => ({
    cycle,
    drain,
    firmware: others[at],
  }));
  const { notes, longest, measuredFlits, scheduledLoad, usualLoad, ...workload } = workloadFor(
    arena,
    settings,
    firmware,
    options,
  );
  const scheduling = schedulingFor(input, settings, all, longest);
  // The default depth and a scheduler's needs depend on the longest packet, which is known only now.
  const { bufferFlits } = coveringCredits(input, usual, topology, longest);
  const chosen = {
    ...(bufferFlits !== given.bufferFlits && { bufferFlits }),
    ...scheduling?.chosen,
  };
  if (Object.keys(chosen).length > 0) {
    const again = prepareLoaded({ ...input, ...chosen }, all, options, recordsWords);
    return { ...again, notes: [...new Set([...(scheduling?.notes ?? []), ...again.notes])] };
  }
  notes.push(...(scheduling?.notes ?? []));
  checkBuffers(settings, longest, topology);
  checkSchedule(workload, { reprogram, faults, reconfigure });
  checkMatrix(settings, topology, workload.warmup + workload.cycles);
  checkWindows(settings.windowCycles, workload, topology);
  const { endless, runLength } = workload;
  if (input.effort !== undefined && !runLength)
    throw new InputError(
      "it has no effect unless the run decides its own length, which needs random traffic, no cycles, and nothing that changes during the run",
      ["effort"],
    );
  const filled: Record<string, unknown> = { ...settings, ...workload };
  const names = Object.keys(FIELDS).filter((name) => filled[name] !== undefined);
  const experiment: Experiment = {
    version: EXPERIMENT_VERSION,
    network: topology.spec,
    program: main.embedded,
    traffic: workload.traffic,
    ...(Object.fromEntries(names.map((name) => [name, filled[name]])) as unknown as Settings),
    reprogram: changes.map(({ cycle, drain }, at) => ({
      cycle,
      program: all[at + 1].embedded,
      drain,
    })),
    faults,
    ...(reconfigure.length > 0 && { reconfigure }),
    ...(etaWeights && { etaWeights }),
  };
  return {
    experiment,
    arena,
    plan: {
      firmware,
      changes,
      reconfiguring,
      router: {
        ...settings,
        longestPacket: longest,
        ...(scheduling && { egress: scheduling.egress }),
      },
      traffic: {
        ...workload,
        endless: endless && {
          ...endless,
          findBound: boundFinder(
            all[all.length - 1],
            settings,
            workload.load ?? workload.writtenLoad,
            options,
          ),
        },
      },
      measurement: {
        ...settings,
        ...workload,
        runLength: runLength && {
          ...runLength,
          lastCycle: Math.min(
            runLength.lastCycle,
            lastWindowedCycle(settings.windowCycles, topology),
          ),
        },
      },
    },
    programs: all,
    footprintBytes: Math.max(...footprints),
    warnings: all.flatMap(({ warnings }) => warnings),
    notes,
    measuredFlits,
    scheduledLoad,
    usualLoad,
  };
}

/** The experiment, with the routers' settings that it leaves out. The programs are for one network. */
export function settingsFor(input: ExperimentInput, programs: readonly Loadable[]): Given {
  if (input.partitions !== undefined && !programs.some(({ image }) => readsRoutes(image)))
    throw new InputError(
      "only source routes keep within a partition, and this program's header has no route_word; use a program such as source-adaptive, or leave this out",
      ["partitions"],
    );
  const isMachine = input.traffic === undefined && programs[0].topology.blueprint.roles;
  const filled = isMachine ? { ...input, traffic: { machine: {} } } : input;
  return withArbiter(coreSettings(filled, programs), input.arbiter);
}

function coreSettings(input: ExperimentInput, programs: readonly Loadable[]): Given {
  const sharedBus = programs[0].topology.definition.hasBusHubs ? "hubs" : "none";
  const classes = Math.max(...programs.map(({ image }) => image.classes));
  if (isSlotted(input)) {
    const settings = {
      ...slottedSettings(input, classes, programs[0].topology),
      ...sourceQueueSettings(input),
      sharedBus: input.sharedBus ?? sharedBus,
    } as Given;
    const [{ topology }, { bufferDepths, parkingPackets, queues = "input" }] = [
      programs[0],
      settings,
    ];
    const least = Number(QUEUES[queues].side === "input");
    return {
      ...settings,
      ...(bufferDepths !== undefined && {
        depthAt: depthsFrom(String(bufferDepths), topology, least),
      }),
      ...(parkingPackets !== undefined && {
        parkingAt: depthsFrom(String(parkingPackets), topology, 0, "parkingPackets"),
      }),
    };
  }
  if (input.bufferFlits === 0)
    throw new InputError(
      "found 0, but the pipelined core's buffers hold 1 to 65,535 flits; for no buffers, use queues none",
      ["bufferFlits"],
    );
  if (input.lookAhead && input.routingDelay === 0)
    throw new InputError(
      "it takes a cycle off routing, but the routing delay is 0; leave it out, or use a delay of 1 or more",
      ["lookAhead"],
    );
  const replies = replyChannels(input, classes);
  return {
    ...DEFAULTS,
    ...schedulerDefaults(input),
    sharedBus,
    ...input,
    ...sourceQueueSettings(input),
    vcs: vcsFor(input, classes),
    ...replies,
  };
}

function vcsFor({ vcs }: ExperimentInput, classes: number): number {
  if (vcs === undefined || vcs >= classes) return vcs ?? Math.max(4, classes);
  throw new InputError(
    `found ${vcs}, but the program has ${classes} classes and each needs a virtual channel; use ${classes} to ${LIMITS.vcsPerPort}`,
    ["vcs"],
  );
}

function checkSchedule(
  { warmup, cycles }: Pick<MeasurementPlan, "warmup" | "cycles">,
  events: Record<"reprogram" | "faults" | "reconfigure", readonly { readonly cycle?: number }[]>,
): void {
  const end = warmup + cycles;
  if (end > LIMITS.cycles + 1) {
    throw new InputError(
      `with the warm-up that makes ${grouped(end)} cycles, past the limit of ${grouped(LIMITS.cycles)}`,
      ["cycles"],
    );
  }
  for (const [field, list] of Object.entries(events)) {
    const late = list.findIndex(({ cycle = 0 }) => cycle >= end);
    if (late < 0) continue;
    throw new InputError(
      `found ${grouped(list[late].cycle ?? 0)}, but the measured window ends before that; use 0 to ${grouped(end - 1)}, or more cycles`,
      [field, late, "cycle"],
    );
  }
}
