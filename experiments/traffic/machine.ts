/** A machine with its defaults filled in: for a run, and for a proof. */
import type { DroppingOptions } from "../../analysis/index.js";
import {
  MemorySystem,
  type MachineDesign,
  MeasuredWindow,
  type Script,
  isLossy,
  localMemory,
  sharesTerminals,
} from "../../network/index.js";
import { type Arena, LIMITS, quote } from "../../support/index.js";
import { type Roles, type TerminalRange, type Topology, isAmong } from "../../topology/index.js";
import type { Given, Workload } from "../plan/workload.js";
import { refuse } from "../schema/refuse.js";
import { scriptOf } from "./machine-script.js";
import { type Limit, type MachineSpec, UNLIMITED, refuseMachine } from "./machine-spec.js";
import { type Schedule, endlessSchedule } from "./window-plan.js";

const rangeText = ({ first, count }: TerminalRange): string => `${first}..${first + count - 1}`;

function rangeOf(role: keyof Roles, spec: MachineSpec, topology: Topology): TerminalRange {
  const all = topology.blueprint.roles?.[role] ?? { first: 0, count: topology.terminals };
  if (spec[role] === undefined) return all;
  const [, from, to = from] = /^\s*(\d+)\s*(?:(?:\.\.|-)\s*(\d+)\s*)?$/.exec(`${spec[role]}`) ?? [];
  const [first, last] = [Number(from), Number(to)];
  if (first <= last && isAmong(all, first) && isAmong(all, last))
    return { first, count: last - first + 1 };
  return refuseMachine(
    role,
    `found ${quote(spec[role])}; in ${topology.name}, use a terminal or a range within ${rangeText(all)}`,
  );
}

function designOf(spec: MachineSpec, topology: Topology, packetFlits: number): MachineDesign {
  const { write = 0, accesses, stride } = spec;
  const [processors, memories] = (["processors", "memories"] as const).map((role) =>
    rangeOf(role, spec, topology),
  );
  const [address, issue] = (["address", "issue"] as const).map((field) =>
    spec[field] === undefined
      ? undefined
      : scriptOf(field, spec[field], { processors, memories }, accesses),
  );
  const strided: Script | undefined = stride
    ? (processor, slot) => (slot * processors.count + processor) * stride
    : undefined;
  // A script says when each access is issued, so by default nothing holds it back.
  const isScripted = address !== undefined && accesses !== undefined;
  const limit = (given: Limit | undefined, usual: number): number =>
    given === UNLIMITED ? Infinity : (given ?? usual);
  return {
    processors,
    memories,
    cycle: spec.cycle ?? 1,
    staggered: spec.staggered ?? false,
    read: spec.read ?? 1 - write,
    write,
    outstanding: limit(spec.outstanding, isScripted ? Infinity : 1),
    issueQueue: limit(spec.issueQueue, isScripted ? Infinity : 0),
    local: spec.local ?? 0,
    accesses: accesses ?? Infinity,
    address: address ?? strided,
    issue,
    isHashed: spec.mapping === "hashed",
    block: spec.block ?? 1,
    readFlits: spec.readFlits ?? packetFlits,
    readReplyFlits: spec.readReplyFlits ?? packetFlits,
    writeFlits: spec.writeFlits ?? packetFlits,
    writeReplyFlits: spec.writes === "acknowledged" ? (spec.writeReplyFlits ?? packetFlits) : 0,
    service: spec.service ?? 1,
    interval: spec.interval ?? 0,
    accessDelay: spec.accessDelay ?? 0,
    replyDelay: spec.replyDelay ?? 1,
    memoryQueue: limit(spec.memoryQueue, Infinity),
    slotDelay: spec.slotDelay ?? 1,
    replyQueue: limit(spec.replyQueue, Infinity),
  };
}

function checkSettings({ memoryQueue, accesses }: MachineDesign, given: Given): void {
  if (given.load !== undefined)
    refuse("load", "a machine makes its own load; give its chances, as in machine:read=0.05");
  if (given.messageFlits !== undefined)
    refuse(
      "messageFlits",
      "each of a machine's requests and replies is one packet; leave this out",
    );
  if (given.sourceQueue === "discard")
    refuse("sourceQueue", "a machine's processors stall instead; give the machine an issueQueue");
  if (accesses < Infinity && given.warmup)
    refuse("warmup", "a set number of accesses is measured from the start; leave this out");
  if (memoryQueue === Infinity) return;
  if (isLossy(given))
    refuseMachine(
      "memoryQueue",
      `a full memory makes requests wait, but the flow control is ${given.flowControl}; use back-pressure, or leave this out`,
    );
  if (given.silentFaults)
    refuseMachine(
      "memoryQueue",
      "a packet that a jam or a hidden failure spoils would keep its place in a memory for ever; leave this out, or let the firmware know of the failure",
    );
  if (given.queues === "central")
    refuseMachine(
      "memoryQueue",
      "a central buffer has one queue for a terminal, where refused requests would block its replies; use other queues, or leave this out",
    );
  const reconfigures =
    (given.controller ?? "none") !== "none" || given.reconfigure?.some(({ cycle }) => cycle);
  if (reconfigures || given.reprogram?.some(({ drain = true }) => drain))
    refuseMachine(
      "memoryQueue",
      "the network could not drain into full memories while their replies are held; leave this out, or change nothing during the run",
    );
}

function longestFlitsOf(design: MachineDesign): DroppingOptions["longestFlits"] {
  const longest = (ofRead: number, ofWrite: number): number =>
    Math.max(design.read > 0 ? ofRead : 0, design.write > 0 ? ofWrite : 0);
  return [
    longest(design.readFlits, design.writeFlits),
    longest(design.readReplyFlits, design.writeReplyFlits),
  ];
}

export function machineWorkload(
  arena: Arena,
  spec: MachineSpec,
  given: Given,
  topology: Topology,
): Workload {
  const design = designOf(spec, topology, given.packetFlits);
  checkSettings(design, given);
  const { cycle, service, interval, accessDelay, replyDelay } = design;
  const longest = Math.max(...longestFlitsOf(design));
  // Only the warm-up and the longest drain depend on this, so a route's length is taken as the root of the routers.
  const crossing = Math.ceil(Math.sqrt(topology.routers)) * (8 + longest);
  const roundTrip = cycle + 2 * crossing + Math.max(service, interval) + accessDelay + replyDelay;
  const { terminals } = topology;
  const schedule: Schedule =
    design.accesses < Infinity
      ? { warmup: 0, cycles: given.cycles ?? LIMITS.cycles }
      : endlessSchedule(given, {
          latency: roundTrip,
          terminals,
          messageFlits: longest,
          stepCycles: 1,
        });
  const window = new MeasuredWindow(arena, schedule.warmup, schedule.cycles, !schedule.endless);
  return {
    source: new MemorySystem(arena, design, { terminals, seed: given.seed, window }),
    traffic: { machine: spec, replyVcs: given.replyVcs ?? 0 },
    longest,
    notes: [],
    ...schedule,
  };
}

/** A script or a stride counts as random addresses. */
export function machineProof(
  spec: MachineSpec,
  given: Given,
  topology: Topology,
): Pick<DroppingOptions, "shares" | "packetFlits" | "longestFlits" | "replies" | "roles"> {
  const design = designOf(spec, topology, given.packetFlits);
  const { processors, memories, read, write, local } = design;
  const mean = (ofRead: number, ofWrite: number): number =>
    (read * ofRead + write * ofWrite) / (read + write);
  const shares = (source: number, destination: number): number => {
    if (!isAmong(processors, source) || !isAmong(memories, destination)) return 0;
    const isOwn = memories.first + localMemory(design, source - processors.first) === destination;
    const share = (1 - local) / memories.count + (isOwn ? local : 0);
    return (share * topology.terminals) / processors.count;
  };
  return {
    roles: { processors, memories },
    shares,
    packetFlits: mean(design.readFlits, design.writeFlits),
    longestFlits: longestFlitsOf(design),
    replies: {
      flits: mean(design.readReplyFlits, design.writeReplyFlits),
      sharesVcs: !given.replyVcs,
      sharesEntry: design.memoryQueue < Infinity && given.vcs === 1 && sharesTerminals(design),
    },
  };
}

/** For a topology that has roles. */
export function refusePattern({ name }: Topology): never {
  return refuse(
    "traffic",
    `${name} joins processors to memories, but a pattern sends between any terminals; use machine, as in machine:read=0.05`,
  );
}
