/** An egress scheduler's settings: those that it needs if classes are to get their shares, and those that make no sense with it. */
import { type SchedulerCircuit, decisionCycles } from "../../../analysis/index.js";
import type { PipelinedRouters } from "../../../network/index.js";
import {
  type EgressOptions,
  SCHEDULERS,
  type SchedulerName,
  type TableEntry,
  classBounds,
} from "../../../router/index.js";
import { Arena, LIMITS, counted, keysOf, maximum, quote } from "../../../support/index.js";
import type { ExperimentInput } from "../../schema/experiment.js";
import { DEFAULTS } from "../../schema/fields.js";
import { refuse } from "../../schema/refuse.js";
import type { SchedulerSettings } from "../../schema/scheduler.js";
import type { TrafficTraits } from "../../traffic/kind.js";
import { type Loadable, mostClasses } from "../firmware/loadable.js";
import { type Scheduled, buildSchedulerTables } from "./scheduler-tables.js";
import { virtualChannels } from "./virtual-channels.js";

/** A lane is busy for three cycles with a packet of one flit, so this many keep a link full. */
const LANES_PER_CLASS = 4;

/** A handler serves all classes in order of arrival, so where it is slower than the link, it sets the shares. */
const WIRED = { routingDelay: 1 };

const TABLES: readonly SchedulerName[] = ["dtable", "advanced-switching", "infiniband"];
/** The schedulers that take each setting. */
const USERS: Record<Exclude<keyof SchedulerSettings, "scheduler">, readonly string[]> = {
  schedulerWeights: ["drr", "scfq", ...TABLES],
  decisionTime: ["drr", "scfq", ...TABLES],
  schedulerTable: TABLES,
  priorityTable: ["infiniband"],
  priorityLimit: ["infiniband"],
  weightEncoding: ["drr", "dtable"],
  weightUnit: ["drr", "dtable", "infiniband"],
};
const OF_THE_SWITCH = [
  "switchAllocator",
  "inputSpeedup",
  "outputSpeedup",
  "internalSpeedup",
  "holdSwitch",
  "blockingStages",
] as const;

export const isScheduled = (input: ExperimentInput): input is ExperimentInput & Scheduled =>
  (input.scheduler ?? "none") !== "none";

/** `none` lets the other settings stand unused, so that a sweep can compare it with a scheduler. */
function checkScheduler(input: ExperimentInput): void {
  const { scheduler, switching } = input;
  if (scheduler === "none") return;
  for (const name of keysOf(USERS))
    if (input[name] !== undefined && !USERS[name].includes(scheduler ?? ""))
      refuse(
        name,
        `it has no effect unless the scheduler is ${USERS[name].length > 1 ? "one of " : ""}${USERS[name].join(", ")}`,
      );
  if (!scheduler) return;
  if (input.priorityLimit !== undefined && input.priorityTable === undefined)
    refuse("priorityLimit", "it has no effect without a priority table");
  if (switching === "wormhole")
    refuse(
      "switching",
      "a scheduler gives a link to a whole packet, which must not stall on it; use cut-through or store-and-forward",
    );
  for (const name of OF_THE_SWITCH)
    if ((input[name] ?? DEFAULTS[name]) !== DEFAULTS[name])
      refuse(
        name,
        "under a scheduler the switch has a port for every virtual channel, so that only the links are contended; leave this out",
      );
}

/** Checks the scheduler's settings, and gives the one default that does not depend on the traffic. */
export function schedulerDefaults(input: ExperimentInput): Partial<typeof WIRED> {
  checkScheduler(input);
  return isScheduled(input) ? WIRED : {};
}

/** A scheduler neither makes a deadlock nor prevents one, so a search for one can leave it out. */
export function withoutScheduler(input: ExperimentInput): ExperimentInput {
  return isScheduled(input)
    ? { ...WIRED, switching: "cut-through", ...input, scheduler: "none" }
    : input;
}

function parseCircuit(
  { scheduler, decisionTime = "none" }: Scheduled,
  classes: number,
  entries: number,
): SchedulerCircuit | undefined {
  if (decisionTime === "none") return undefined;
  const variant = TABLES.includes(scheduler) ? "parallel" : scheduler === "scfq" && "segmented";
  const [, word, digits] = /^(\w+) *= *([1-9]\d{0,3})$/.exec(decisionTime) ?? [];
  if (decisionTime !== "basic" && word !== variant)
    refuse(
      "decisionTime",
      `found ${quote(decisionTime)}; with ${scheduler}, use none${variant ? `, basic or ${variant}=n, with n from 1 to 9,999` : " or basic"}`,
    );
  const size = digits ? Number(digits) : undefined;
  if (scheduler === "drr") return { kind: "drr", classes };
  return scheduler === "scfq"
    ? { kind: "scfq", classes, dividerBits: size }
    : { kind: "table", entries, parallel: size };
}

/** The most flits that one class is due between two turns of another. */
function longestBurst(
  { scheduler, classes, table, priorityTable, priorityLimit }: EgressOptions,
  longest: number,
): number {
  const weights = table.map(({ weight }) => weight);
  if (scheduler === "scfq")
    return Math.ceil((longest * Math.max(...weights)) / Math.min(...weights));
  const flitsPerTurn = ({ weight }: TableEntry): number =>
    scheduler === "infiniband"
      ? weight + longest
      : scheduler === "advanced-switching"
        ? longest
        : weight;
  let most = priorityTable.length > 0 ? priorityLimit : 0;
  for (const entries of [table, priorityTable]) {
    for (const other of new Set(entries.map(({ vcClass }) => vcClass))) {
      const due = Array<number>(classes).fill(0);
      for (const entry of [...entries, ...entries]) {
        if (entry.vcClass === other) due.fill(0);
        else most = Math.max(most, (due[entry.vcClass] += flitsPerTurn(entry)));
      }
    }
  }
  return most;
}

/** The `usual` routers with the scheduler, and with what it needs of any setting that the experiment leaves out; and notes on that. */
export function scheduledRouters(
  input: ExperimentInput & Scheduled,
  { replies, mixesFlows = false }: TrafficTraits,
  usual: PipelinedRouters & { readonly longestPacket: number },
  programs: readonly Loadable[],
): [PipelinedRouters, string[]] {
  const { longestPacket: longest, routingDelay } = usual;
  const classes = mostClasses(programs);
  const tables = buildSchedulerTables(input, classes, longest);
  const circuit = parseCircuit(input, classes, tables.table.length);
  const egress: EgressOptions = {
    ...tables,
    scheduler: input.scheduler,
    decisionCycles: circuit && ((examined) => decisionCycles(circuit, examined)),
  };

  const [{ image, topology }] = programs;
  if (replies?.ranges)
    refuse(
      "scheduler",
      "it sets aside virtual channels for each class, but the traffic's requests have ranges of their own; use replyVcs in their place",
    );
  const forRequests = LANES_PER_CLASS * classes;
  const forReplies = replies ? (replies.vcs ?? forRequests) : 0;
  const { vcs = Math.min(forRequests + forReplies, LIMITS.vcsPerPort) } = input;
  const { replyVcs } = virtualChannels(vcs, replies, classes);
  const bounds = classBounds(vcs - (replyVcs ?? 0), image);
  const lanes = Math.min(...bounds.subarray(1).map((end, at) => end - bounds[at]));
  const { switching = "cut-through" } = input;
  const routing = routingDelay === "firmware" ? 0 : routingDelay;
  const latency = maximum(topology.graph.inputLatency, usual.linkLatency);
  const roundTrip = 2 * latency + usual.crossbarDelay + usual.creditDelay + routing + 3;
  // A class's credits cover a burst that waits for the link, another beyond it, and those on their way back. A lane may
  // have almost a packet's worth that it cannot use.
  const credits = 2 * (longestBurst(egress, longest) + longest) + roundTrip;
  const enough = Math.min(LIMITS.flits, Math.ceil(credits / lanes) + longest);
  const { bufferFlits = enough } = input;
  const choices = [
    input.switching === undefined && `${switching} switching`,
    input.routingDelay === undefined && "a routing delay of 1",
    input.vcs === undefined && counted(vcs, "virtual channel"),
    input.bufferFlits === undefined && `buffers of ${counted(bufferFlits, "flit")}`,
  ].filter(Boolean);
  const notes = [
    choices.length > 0 &&
      `So that classes get their shares, the routers have ${choices.join(", ")}.`,
    classes === 1 &&
      "The program has one class, so the scheduler has nothing to divide. mesh-by-flow and crossbar-by-flow give each flow a class.",
    classes > 1 &&
      bufferFlits < enough &&
      `A class may run out of credits during its turn, and get less than its share. Buffers of ${counted(enough, "flit")} avoid that.`,
    classes > 1 &&
      (usual.waitForTailCredit || image.escapeClasses.length > 0) &&
      "Virtual channels that must be empty before they are granted queue one packet each, so their class may get less than its share.",
    classes > 1 &&
      lanes * longest < longest + routing + 1 &&
      `A class has only ${counted(lanes, "virtual channel")}, so it cannot fill a link alone, and may not reach a large share.`,
    classes > 1 &&
      routingDelay === "firmware" &&
      "A handler serves all classes in order of arrival. Shares hold only if it routes a packet in fewer cycles than the packet has flits.",
    classes > 1 &&
      mixesFlows &&
      "Flows from one terminal share its queue, which no scheduler divides: when one is held back, so are the others. The traffic's injection can give each its own.",
  ];
  return [
    { ...usual, egress, switching, vcs, replyVcs, bufferFlits },
    notes.filter((note) => note !== false),
  ];
}

/** The cycles that a lone packet waits for schedulers to decide, on a path of idle links with these classes. */
export function loneDecisions(
  egress: EgressOptions,
  classes: readonly number[],
  flits: number,
): number {
  const { pick, examined } = SCHEDULERS[egress.scheduler]({
    ...egress,
    arena: new Arena(),
    links: classes.length,
  });
  return classes.reduce((cycles, vcClass, link) => {
    const heads = new Int32Array(egress.classes);
    heads[Math.min(vcClass, egress.classes - 1)] = flits;
    pick(link, heads);
    return cycles + (egress.decisionCycles?.(examined?.() ?? 0) ?? 0);
  }, 0);
}
