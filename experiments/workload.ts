/** An experiment's traffic as a source of packets, with the load, warm-up and window that it leaves out. */
import {
  BernoulliSource,
  Estimator,
  type Firmware,
  HOT_SPOT,
  PacketListSource,
  type PatternSpec,
  type Plan,
  type RouterSettings,
  createPattern,
} from "../network/index.js";
import {
  type Arena,
  type FieldPath,
  InputError,
  LIMITS,
  counted,
  grouped,
  inField,
  quote,
} from "../support/index.js";
import type { Topology } from "../topology/index.js";
import type { Experiment, ExperimentInput } from "./experiment.js";
import type { PacketList } from "./traffic-spec.js";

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

export type Given = RouterSettings & ExperimentInput & { readonly packetFlits: number };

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

export function workloadFor(arena: Arena, given: Given, firmware: Firmware): Workload {
  const { traffic = "uniform" } = given;
  return typeof traffic !== "string" && "packets" in traffic
    ? listedWorkload(arena, traffic, given, firmware.topology)
    : syntheticWorkload(arena, traffic, given, firmware);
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
