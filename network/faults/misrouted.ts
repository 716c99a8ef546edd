/**
 * What silent faults do to the packets of a run, on either core.
 *
 * Firmware is not to blame for a packet that a jam has turned aside. Any terminal accepts such a packet. If its
 * firmware faults, or it passes the limit on hops, it is given up: it leaves by the nearest terminal's port, and is lost.
 */
import { CANDIDATE, type Probe } from "../../emulator/index.js";
import { encodeChannel, portOf } from "../../isa/index.js";
import { Packet, type RecordPool } from "../../router/index.js";
import { type Arena, enlarged } from "../../support/index.js";
import { NO_PEER, peerOfPort, terminalPeer } from "../../topology/index.js";
import { FAULTED, type Firmware } from "../firmware/firmware.js";
import { TimedRouting } from "../firmware/timed-routing.js";
import type { OpenLoopTerminals } from "../terminals/open-loop.js";
import { NO_PORT, type SilentFaults, candidateChannels, forcePort, hasChannels } from "./silent.js";

const FLAG = {
  turned: 1,
  spoilt: 2,
  givenUp: 4,
  /** The higher bits hold one more than the wrong terminal that the packet is leaving for, or 0. */
  landing: 8,
} as const;

export class MisroutedPackets {
  /** `flits` counts those that left by a terminal's port without being delivered. */
  readonly tally: { misdelivered: number; flits: number };
  /** By the number of the packet's record. */
  private readonly state: { flags: Int32Array };

  constructor(
    arena: Arena,
    readonly faults: SilentFaults,
    private readonly packets: RecordPool,
    readonly now: () => number,
  ) {
    this.tally = arena.keep({ misdelivered: 0, flits: 0 });
    this.state = arena.keep({ flags: new Int32Array(256) });
  }

  flagsOf(packet: number): number {
    return this.state.flags.at(packet / this.packets.width) ?? 0;
  }

  setFlags(packet: number, flags: number): void {
    const { state } = this;
    const at = packet / this.packets.width;
    if (at >= state.flags.length) state.flags = enlarged(state.flags, at + 1);
    state.flags[at] = flags;
  }

  /** While a packet is reported as dropped: the wrong terminal that has accepted it, if one has. */
  wrongTerminalOf(packet: number): number | undefined {
    const flags = this.flagsOf(packet);
    return flags < FLAG.landing ? undefined : Math.floor(flags / FLAG.landing) - 1;
  }

  /** Diverts the misrouted packets that reach these terminals. A spoilt packet may be retried, but not one that was accepted. */
  intercept(terminals: OpenLoopTerminals): void {
    const [arrive, drop] = [terminals.arrive.bind(terminals), terminals.drop.bind(terminals)];
    terminals.drop = (packet, now) => {
      this.setFlags(packet, 0);
      drop(packet, now);
    };
    terminals.arrive = (packet, now) => {
      const flags = this.flagsOf(packet);
      if (flags <= FLAG.turned) return arrive(packet, now);
      this.tally.flits += this.packets.data[packet + Packet.Flits];
      if (flags & (FLAG.spoilt | FLAG.givenUp)) return terminals.drop(packet, now);
      this.tally.misdelivered++;
      terminals.giveUp(packet, now);
      this.setFlags(packet, 0);
    };
  }
}

/** The port by which the latest decision may reach a terminal that is not the destination, or `NO_PORT`. */
export function findWrongExit(firmware: Firmware, router: number, destination: number): number {
  const isWrong = (port: number): boolean => {
    const peer = peerOfPort(firmware.topology.graph, router, port);
    return peer < NO_PEER && terminalPeer(peer) !== destination;
  };
  return candidateChannels(firmware).map(portOf).find(isWrong) ?? NO_PORT;
}

export class SilentFaultRouting extends TimedRouting {
  constructor(
    private readonly misrouted: MisroutedPackets,
    ...parts: ConstructorParameters<typeof TimedRouting>
  ) {
    super(...parts);
  }

  override route(input: number, vcClass: number, packet: number, probe?: Probe): number {
    const { misrouted, firmware } = this;
    const { data } = this.packets;
    const { graph } = firmware.topology;
    const [router, now] = [graph.inputRouter[input], misrouted.now()];
    let flags = data[packet + Packet.Hops] === 0 ? 0 : misrouted.flagsOf(packet) % FLAG.landing;
    if (misrouted.faults.spoils(input, now)) flags |= FLAG.spoilt;
    const isTurned = (flags & FLAG.turned) !== 0;
    let cycles = FAULTED;
    if (!isTurned) cycles = super.route(input, vcClass, packet, probe);
    else if (!(flags & FLAG.givenUp)) cycles = this.routeMisrouted(input, vcClass, packet, probe);
    if (cycles === FAULTED) return isTurned ? this.giveUp(router, vcClass, packet, flags) : FAULTED;
    const jammed = misrouted.faults.portFor(input, now);
    if (jammed !== NO_PORT && forcePort(firmware, jammed)) flags |= FLAG.turned;
    const exit =
      flags & FLAG.turned
        ? findWrongExit(firmware, router, data[packet + Packet.Destination])
        : NO_PORT;
    if (exit !== NO_PORT) {
      forcePort(firmware, exit);
      flags += FLAG.landing * (1 + terminalPeer(peerOfPort(graph, router, exit)));
    }
    misrouted.setFlags(packet, flags);
    return cycles;
  }

  private routeMisrouted(input: number, vcClass: number, packet: number, probe?: Probe): number {
    const { firmware } = this;
    const { data } = this.packets;
    const header = packet + Packet.Header;
    const instructions = probe
      ? firmware.interpret(input, vcClass, data, header, probe)
      : firmware.decide(input, vcClass, data, header);
    if (instructions === FAULTED) return FAULTED;
    const router = firmware.topology.graph.inputRouter[input];
    if (data[packet + Packet.Hops] <= firmware.hopLimit && hasChannels(firmware, router))
      return this.charge(input, vcClass, packet, instructions);
    firmware.blameEndlessRoute(input, vcClass, data, header);
    return FAULTED;
  }

  private giveUp(router: number, vcClass: number, packet: number, flags: number): number {
    const { misrouted, decision, headers } = this;
    const port = misrouted.faults.exitFrom(router);
    if (port === NO_PORT) return this.fail(packet);
    const header = packet + Packet.Header;
    decision[0] = 1;
    decision[1 + CANDIDATE.channel] = encodeChannel(port, vcClass);
    decision[1 + CANDIDATE.address] = 0;
    decision.set(this.packets.data.subarray(header, header + headers), 1 + CANDIDATE.header);
    misrouted.setFlags(packet, flags | FLAG.givenUp);
    return this.timing.routingDelay === "firmware" ? 1 : this.timing.routingDelay;
  }
}
