/** Checks an experiment against its network and firmware, fills in its defaults, and plans the run. */
import type { Diagnostic } from "../assembler/index.js";
import type { LocalProcessor } from "../emulator/index.js";
import { type Image, printExpression } from "../isa/index.js";
import {
  BernoulliSource,
  type Change,
  Estimator,
  Firmware,
  HOT_SPOT,
  PacketListSource,
  type PatternSpec,
  type Plan,
  type RouterSettings,
  checkFootprint,
  createPattern,
} from "../network/index.js";
import {
  Arena,
  type FieldPath,
  InputError,
  LIMITS,
  checked,
  counted,
  grouped,
  inField,
  integer,
  quote,
} from "../support/index.js";
import type { Topology } from "../topology/index.js";
import {
  EXPERIMENT_VERSION,
  type Experiment,
  type ExperimentInput,
  type PacketList,
  type ReprogramSpec,
  checkExperiment,
} from "./experiment.js";
import { DEFAULTS, FIELDS, type Settings } from "./fields.js";
import { DEFAULT_MEMORY_BYTES, type Host, type Loadable, networkAndProgram } from "./firmware.js";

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
  readonly warnings: readonly Diagnostic[];
  /** What was chosen for the user, and why. */
  readonly notes: readonly string[];
}

type Workload = Pick<Plan, "source" | "warmup" | "cycles" | "drainCycles" | "settlingCycles"> &
  Pick<Experiment, "traffic" | "load"> & { readonly notes: string[] };

const DEFAULT_WARMUP = 1000;
const DEFAULT_CYCLES = 10_000;

export function checkTerminal(
  terminal: unknown,
  { terminals, name }: Topology,
  field: FieldPath,
): void {
  if (Number.isInteger(terminal) && (terminal as number) >= 0 && (terminal as number) < terminals)
    return;
  throw new InputError(
    `there is no terminal ${quote(terminal)} in ${name}, whose terminals are 0–${terminals - 1}`,
    field,
  );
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
  const all = [main, ...laterPrograms(input, main, options)];
  const { topology } = main;
  const reprogram = input.reprogram ?? [];
  const settings = { ...settingsFor(input, all), processor: options.processor, recordsWords };
  checkBuffers(settings);
  for (const { image } of all)
    inField(["network"], () =>
      checkFootprint(topology, image, settings, options.memoryBytes ?? DEFAULT_MEMORY_BYTES),
    );

  const arena = new Arena();
  const [firmware, ...others] = all.map(
    ({ image }) => new Firmware(arena, image, topology, settings),
  );
  const changes = reprogram.map(({ cycle, drain = true }, at): Change => ({
    cycle,
    drain,
    firmware: others[at],
  }));
  const { traffic = "uniform" } = input;
  const { notes, ...workload } =
    typeof traffic !== "string" && "packets" in traffic
      ? listedWorkload(arena, traffic, settings, topology)
      : syntheticWorkload(arena, traffic, settings, firmware);
  checkSchedule(workload, reprogram);
  const filled: Record<string, unknown> = { ...settings, ...workload };
  const names = Object.keys(FIELDS).filter((name) => filled[name] !== undefined);
  const experiment: Experiment = {
    version: EXPERIMENT_VERSION,
    network: topology.name,
    program: main.embedded,
    traffic: workload.traffic,
    ...(Object.fromEntries(names.map((name) => [name, filled[name]])) as unknown as Settings),
    reprogram: changes.map(({ cycle, drain }, at) => ({
      cycle,
      program: all[at + 1].embedded,
      drain,
    })),
  };
  return {
    experiment,
    arena,
    plan: { ...workload, firmware, changes, settings },
    programs: all,
    warnings: all.flatMap(({ warnings }) => warnings),
    notes,
  };
}

/** The programs that the experiment changes to, after `main`. */
export function laterPrograms(
  { reprogram = [] }: ExperimentInput,
  main: Loadable,
  host: Host,
): Loadable[] {
  const later = reprogram.map(({ program }, at) => {
    try {
      return networkAndProgram({ network: main.topology.name, program }, host);
    } catch (error) {
      throw error instanceof InputError && error.field.length > 0
        ? new InputError(error.problem, ["reprogram", at, ...error.field])
        : error;
    }
  });
  reprogram.forEach((change, at) =>
    checkMix(change, (later[at - 1] ?? main).image, later[at].image, at),
  );
  return later;
}

/** Without a drain, packets that one program began are finished by the other. */
function checkMix({ drain }: ReprogramSpec, before: Image, after: Image, at: number): void {
  const problem = drain === false && mixProblem(before, after);
  if (!problem) return;
  throw new InputError(
    `without a drain, the two programs must have the same headers, classes and escapes, but they differ in their ${problem}`,
    ["reprogram", at, "drain"],
  );
}

/** What stops one program from finishing the other's packets, if anything does. */
export function mixProblem(before: Image, after: Image): string {
  const headers = (image: Image): string[] =>
    image.headers.map(({ value }) =>
      // Names and the numbering of draws are a program's own affair, but a table's values are not.
      JSON.stringify(value, (_, term: { kind?: string; name?: string }) => {
        if (term.kind === "earlier")
          return image.headers.findIndex(({ name }) => name === term.name) + 0.5;
        if (term.kind === "table")
          return { ...term, name: image.tables.find(({ name }) => name === term.name)?.values };
        return term.kind === "random" ? { ...term, name: "" } : term;
      }),
    );
  const shown = (image: Image): string =>
    image.headers.map(({ value }) => printExpression(value)).join(", ");
  const differences = [
    headers(before).join() !== headers(after).join() &&
      `headers (${shown(before)}; then ${shown(after)})`,
    before.classes !== after.classes && `classes (${before.classes}, then ${after.classes})`,
    before.escapeClasses.join() !== after.escapeClasses.join() &&
      `escape classes (${before.escapeClasses.join(", ") || "none"}; then ${after.escapeClasses.join(", ") || "none"})`,
  ].filter((difference) => difference !== false);
  return differences.join(" and ");
}

/** The experiment, with the routers' settings that it leaves out. The programs are for one network. */
export function settingsFor(input: ExperimentInput, programs: readonly Loadable[]): Given {
  const sharedBus = programs[0].topology.definition.hasBusHubs ? "hubs" : "none";
  return { ...DEFAULTS, sharedBus, ...input, vcs: vcsFor(input, programs) };
}

function vcsFor({ vcs }: ExperimentInput, programs: readonly Loadable[]): number {
  const classes = Math.max(...programs.map(({ image }) => image.classes));
  if (vcs === undefined || vcs >= classes) return vcs ?? Math.max(4, classes);
  throw new InputError(
    `found ${vcs}, but the program has ${classes} classes and each needs a virtual channel; use ${classes} to ${LIMITS.vcsPerPort}`,
    ["vcs"],
  );
}

type Given = RouterSettings & ExperimentInput & { readonly packetFlits: number };

export function checkBuffers({
  switching,
  bufferFlits,
  packetFlits,
  traffic,
}: Pick<Given, "switching" | "bufferFlits" | "packetFlits" | "traffic">): void {
  const listed =
    typeof traffic === "object" && "packets" in traffic
      ? traffic.packets
      : [{ flits: packetFlits }];
  const longest = listed.reduce((most, { flits = packetFlits }) => Math.max(most, flits), 0);
  if (switching === "wormhole" || bufferFlits >= longest) return;
  throw new InputError(
    `${switching} switching needs a buffer that holds a whole packet, but buffers hold ${counted(bufferFlits, "flit")} and a packet has ${grouped(longest)}; use at least ${longest}, or wormhole switching`,
    ["bufferFlits"],
  );
}

function listedWorkload(
  arena: Arena,
  list: PacketList,
  given: Given,
  topology: Topology,
): Workload {
  if (given.load !== undefined)
    throw new InputError(
      "a list of packets makes its own load; leave this out, or use a traffic pattern",
      ["load"],
    );
  const packets = list.packets.map((packet, at) => {
    for (const end of ["source", "destination"] as const)
      checkTerminal(packet[end], topology, ["traffic", "packets", at, end]);
    return { ...packet, flits: packet.flits ?? given.packetFlits };
  });
  const last = packets.reduce(
    (latest, { cycle }) => Math.max(latest, cycle),
    (given.reprogram ?? []).at(-1)?.cycle ?? 0,
  );
  const { warmup = 0, cycles = Math.max(1, last + 1 - warmup) } = given;
  const unmeasured = packets.filter(
    ({ cycle }) => cycle < warmup || cycle >= warmup + cycles,
  ).length;
  const notes =
    unmeasured > 0
      ? [
          `${grouped(unmeasured)} of the ${grouped(packets.length)} packets listed fall outside the measured window, and the run does not wait for them.`,
        ]
      : [];
  return {
    source: new PacketListSource(arena, packets, topology.terminals),
    traffic: { packets },
    warmup,
    cycles,
    notes,
  };
}

/** The pattern with its options filled in. */
export function checkedPattern(written: string | PatternSpec, topology: Topology): PatternSpec {
  const {
    pattern,
    terminals = HOT_SPOT.terminals,
    fraction = HOT_SPOT.fraction,
  } = typeof written === "string" ? { pattern: written } : written;
  if (pattern !== "hot-spot") return { pattern };
  terminals.forEach((terminal, at) =>
    checkTerminal(terminal, topology, ["traffic", "terminals", at]),
  );
  return { pattern, terminals, fraction };
}

function syntheticWorkload(
  arena: Arena,
  written: string | PatternSpec,
  given: Given,
  firmware: Firmware,
): Workload {
  const { topology } = firmware;
  const { packetFlits, seed, reprogram = [] } = given;
  const spec = checkedPattern(written, topology);
  const pattern = inField(["traffic"], () => createPattern(spec, topology, seed));
  const estimator = new Estimator(firmware, pattern, packetFlits, given);
  const untouched = arena.snapshot();
  const latency = estimator.longestLatency();
  const [load, notes] = given.load === undefined ? defaultLoad(estimator) : [given.load, []];
  arena.restore(untouched);
  const { warmup = Math.min(Math.max(DEFAULT_WARMUP, 5 * latency), LIMITS.cycles / 2) } = given;
  const {
    cycles = Math.max(
      DEFAULT_CYCLES,
      Math.min((reprogram.at(-1)?.cycle ?? 0) + DEFAULT_WARMUP, LIMITS.cycles) - warmup,
    ),
  } = given;
  return {
    source: new BernoulliSource(arena, {
      terminals: topology.terminals,
      pattern,
      load,
      packetFlits,
      seed,
    }),
    traffic: spec.terminals ? spec : spec.pattern,
    load,
    warmup,
    cycles,
    drainCycles: Math.max(cycles, 1000) + 10 * latency,
    settlingCycles: 3 * latency,
    notes,
  };
}

function defaultLoad(estimator: Estimator): [number, string[]] {
  const { channel, bus, handler, buffer } = estimator.bounds();
  const lower = Math.min(channel, bus, handler);
  // The buffers' bound is cruder, and counts only where a third of the others' would saturate them.
  const [bound, limit] =
    buffer < lower / 1.5
      ? [buffer, "buffers"]
      : [lower, lower === channel ? "channels" : lower === bus ? "buses" : "handlers"];
  const load = Number((bound / 3).toPrecision(2));
  return [
    load,
    [
      `No load was given, so it is ${load}: about a third of the ${Number(bound.toPrecision(2))} that the ${limit} allow.`,
    ],
  ];
}

function checkSchedule(
  { warmup, cycles }: Pick<Plan, "warmup" | "cycles">,
  reprogram: readonly ReprogramSpec[],
): void {
  const end = warmup + cycles;
  if (end > LIMITS.cycles + 1) {
    throw new InputError(
      `with the warm-up that makes ${grouped(end)} cycles, past the limit of ${grouped(LIMITS.cycles)}`,
      ["cycles"],
    );
  }
  const late = reprogram.findIndex(({ cycle }) => cycle >= end);
  if (late < 0) return;
  throw new InputError(
    `found ${grouped(reprogram[late].cycle)}, but the measured window ends before that; use 0 to ${grouped(end - 1)}, or more cycles`,
    ["reprogram", late, "cycle"],
  );
}
