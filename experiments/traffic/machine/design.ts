/** A machine with its defaults filled in. */
import type { MachineDesign, Script } from "../../../network/index.js";
import { quote } from "../../../support/index.js";
import { type Roles, type TerminalRange, type Topology, isAmong } from "../../../topology/index.js";
import { type Limit, type MachineSpec, UNLIMITED, refuseMachine } from "./schema.js";
import { compileScript } from "./script.js";

const rangeText = ({ first, count }: TerminalRange): string => `${first}..${first + count - 1}`;

function parseRole(role: keyof Roles, spec: MachineSpec, topology: Topology): TerminalRange {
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

export function machineDesign(
  spec: MachineSpec,
  topology: Topology,
  packetFlits: number,
): MachineDesign {
  const { write = 0, accesses, stride } = spec;
  const [processors, memories] = (["processors", "memories"] as const).map((role) =>
    parseRole(role, spec, topology),
  );
  const [address, issue] = (["address", "issue"] as const).map((field) =>
    spec[field] === undefined
      ? undefined
      : compileScript(field, spec[field], { processors, memories }, accesses),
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
