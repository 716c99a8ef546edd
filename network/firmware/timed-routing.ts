/** The firmware as a core uses it: each decision is checked, and charged for in cycles. */
import { CANDIDATE, type Probe } from "../../emulator/index.js";
import { Packet, type RecordPool, type Routing, type SlottedSettings } from "../../router/index.js";
import { LIMITS } from "../../support/index.js";
import { FAULTED, type Firmware, type NetworkFault } from "./firmware.js";

export interface RoutingTiming {
  /** `firmware`: a decision takes its instructions divided by `ipc`. */
  readonly routingDelay: "firmware" | number;
  readonly ipc: number;
}

/** The cycles that a handler needs for `instructions`. */
export function instructionCycles(instructions: number, ipc: number): number {
  // A quotient such as 3 / 0.1 lands a hair above the whole number that it stands for.
  return ipc === 1 ? instructions : Math.ceil(instructions / ipc - 1e-9);
}

export function routingCycles(
  instructions: number,
  waitCycles: number,
  { routingDelay, ipc }: RoutingTiming,
): number {
  return (
    waitCycles + (routingDelay === "firmware" ? instructionCycles(instructions, ipc) : routingDelay)
  );
}

/** The part of `routingCycles` for which the head waits. With look-ahead, one cycle overlaps arbitration. */
export function routingLatency(
  instructions: number,
  waitCycles: number,
  timing: RoutingTiming & { readonly lookAhead?: boolean },
): number {
  return Math.max(0, routingCycles(instructions, waitCycles, timing) - (timing.lookAhead ? 1 : 0));
}

/** What the routing of a whole run adds up, through any change of firmware. */
export interface RoutingTally {
  /** Decisions, and their instructions. */
  readonly counts: Float64Array;
  fault?: NetworkFault;
}

export class TimedRouting implements Routing {
  readonly decision: Int32Array;
  readonly headers: number;
  readonly changesHeader: boolean;
  private readonly hopLimit: number;
  protected readonly timing: RoutingTiming;
  private readonly skipsFailed: boolean;
  private readonly isCharged: boolean;
  /** The cycles of a decision at a fixed routing delay. */
  private readonly fixedCycles: number;

  /** Addresses are given `generation` in their high bits, as a head can outlast the program that routed it. */
  constructor(
    readonly firmware: Firmware,
    protected readonly packets: RecordPool,
    { routingDelay, ipc, matching }: RoutingTiming & Partial<Pick<SlottedSettings, "matching">>,
    private readonly tally: RoutingTally,
    private readonly generation: number,
  ) {
    // A dead port still counts towards a request's dilation, and the slotted core passes over it by itself.
    this.skipsFailed = firmware.outages !== undefined && matching !== "dynamic";
    this.decision = firmware.decision;
    this.headers = firmware.headers;
    this.changesHeader = firmware.changesHeader;
    this.hopLimit = firmware.hopLimit;
    this.isCharged = routingDelay === "firmware";
    this.fixedCycles = routingDelay === "firmware" ? 0 : routingDelay;
    this.timing = { routingDelay, ipc };
  }

  /** With a probe, the interpreter decides. */
  route(input: number, vcClass: number, packet: number, probe?: Probe): number {
    const { firmware } = this;
    const { data } = this.packets;
    const header = packet + Packet.Header;
    const instructions = probe
      ? firmware.interpret(input, vcClass, data, header, probe)
      : firmware.decide(input, vcClass, data, header);
    if (
      instructions === FAULTED ||
      !firmware.isSound(input, vcClass, data[packet + Packet.Destination], data, header)
    ) {
      return this.fail(packet);
    }
    if (data[packet + Packet.Hops] > this.hopLimit) {
      firmware.blameEndlessRoute(input, vcClass, data, header);
      return this.fail(packet);
    }
    return this.charge(input, vcClass, packet, instructions);
  }

  /** Completes a decision that has been checked, and returns its cycles. */
  protected charge(input: number, vcClass: number, packet: number, instructions: number): number {
    const { firmware, tally } = this;
    if (this.skipsFailed)
      firmware.skipFailed(input, vcClass, this.packets.data, packet + Packet.Header);
    if (this.generation !== 0) this.markGeneration();
    tally.counts[0]++;
    tally.counts[1] += instructions;
    const cycles =
      firmware.waitCycles +
      (this.isCharged ? instructionCycles(instructions, this.timing.ipc) : this.fixedCycles);
    return cycles < LIMITS.cycles ? cycles : LIMITS.cycles;
  }

  /** Records the firmware's fault as the run's, unless the run already has one. */
  fail(packet: number): number {
    const { data } = this.packets;
    const { fault } = this.firmware;
    this.tally.fault ??= fault && {
      ...fault,
      source: data[packet + Packet.Source],
      destination: data[packet + Packet.Destination],
    };
    return FAULTED;
  }

  private markGeneration(): void {
    for (const record of this.firmware.candidateRecords())
      this.decision[record + CANDIDATE.address] += this.generation * LIMITS.wordsPerRouter;
  }
}
