/** A running network: firmware on a core, with terminals. It measures nothing and never ends by itself. */
import type { SourcePlace } from "../emulator/index.js";
import { executes } from "../isa/index.js";
import {
  type Core,
  Packet,
  RecordPool,
  type Routing,
  type WaitForGraph,
  createPipelinedCore,
  createSlottedCore,
} from "../router/index.js";
import { type Arena, LIMITS, sumBy } from "../support/index.js";
import type { Graph } from "../topology/index.js";
import { type Deadlock, DeadlockSearch, describeDeadlock } from "./deadlock.js";
import { MisroutedPackets, SilentFaultRouting } from "./faults/misrouted.js";
import type { Firmware } from "./firmware/firmware.js";
import { rememberDecisions } from "./firmware/remembered-routing.js";
import { type RoutingTally, TimedRouting } from "./firmware/timed-routing.js";
import { isMachine } from "./memory/memory-system.js";
import { MemoryTerminals } from "./memory/terminals.js";
import { withMemoryWaits } from "./memory/wait-for.js";
import { type ParallelContext, sharedParts } from "./parallel.js";
import {
  type RouterSettings,
  mostOccupancy,
  pipelinedOptions,
  sourceQueueRules,
} from "./settings.js";
import type { Source } from "./sources/source.js";
import { ClosedLoopTerminals } from "./terminals/closed-loop.js";
import { FlowQueueTerminals } from "./terminals/flow-queues.js";
import { OpenLoopTerminals, type TerminalLinks } from "./terminals/open-loop.js";

export interface PacketCounts {
  readonly created: number;
  readonly delivered: number;
  readonly dropped: number;
  /** Where there are silent faults: those of `dropped` that some other terminal accepted. */
  readonly misdelivered?: number;
  /** In the network, or waiting at a terminal. */
  readonly inFlight: number;
}

/** The debugger and the logs of hops and arrivals attach through this. A run without an observer pays nothing for it. A packet is the offset of its record. */
export interface NetworkObserver {
  /** Called in place of `network.routing.route`, which it must call. */
  route?(network: Network, input: number, vcClass: number, packet: number): number;
  routed?(network: Network, packet: number, instructions: number): void;
  /** The front packet of the buffer with this key has an output's virtual channel. */
  granted?(network: Network, buffer: number): void;
  /** The packet has been delivered or dropped. */
  left?(network: Network, packet: number, isDropped: boolean): void;
  /** A scheduler has given a packet an output's link, from `cycle` on. */
  sent?(network: Network, output: number, vcClass: number, packet: number, cycle: number): void;
}

export interface NetworkParts {
  /** The network starts with the first firmware, and can be switched to the others. */
  readonly firmwares: readonly Firmware[];
  readonly source: Source;
  readonly isListed?: boolean;
  readonly settings: RouterSettings;
  readonly observer?: NetworkObserver;
  /** The firmware counts its instructions, so it must run at every hop. */
  readonly isProfiled?: boolean;
  /** Present if other threads step some of the routers. */
  readonly parallel?: ParallelContext;
}

export class Network implements TerminalLinks {
  readonly graph: Graph;
  readonly core: Core;
  /** The core's waits, and those that pass through memories. */
  readonly waitFor: WaitForGraph;
  readonly packets: RecordPool;
  readonly terminals: OpenLoopTerminals;
  readonly tally: RoutingTally;
  readonly source: Source;
  readonly delivered: TerminalLinks["delivered"];
  readonly dropped: TerminalLinks["dropped"];
  readonly settings: RouterSettings;
  readonly queueRules: TerminalLinks["queueRules"];
  readonly misrouted: MisroutedPackets | undefined;
  private readonly generations: TimedRouting[] = [];
  /** What the core asks in place of `routing`, if there is an observer. */
  private readonly observedRouting: Routing | undefined;
  /** The decisions and instructions counted by each thread. The first entry is the tally's. */
  private readonly counts: readonly Float64Array[];
  /** For each output that has failed, one more than the flits that it had carried by then. */
  private readonly carriedAtFailure: Int32Array;
  private readonly search: DeadlockSearch;
  private readonly loaded: { generation: number; isResuming: boolean };

  constructor(
    arena: Arena,
    { firmwares, source, isListed, settings, observer, parallel, isProfiled }: NetworkParts,
    { delivered, dropped }: Pick<TerminalLinks, "delivered" | "dropped">,
  ) {
    this.source = source;
    this.settings = settings;
    this.queueRules = sourceQueueRules(settings, !isListed && !source.feedback);
    const observed = (onLeave: typeof delivered, isDropped: boolean): typeof delivered =>
      observer?.left
        ? (data, packet, now) => {
            onLeave(data, packet, now);
            observer.left?.(this, packet, isDropped);
          }
        : onLeave;
    this.delivered = observed(delivered, false);
    this.dropped = observed(dropped, true);
    const [first] = firmwares;
    const graph = (this.graph = first.topology.graph);
    const shared = parallel && sharedParts(parallel, first, settings);
    const width = Packet.Header + Math.max(...firmwares.map(({ headers }) => headers));
    const packets = arena.keep(shared?.packets ?? RecordPool.forInputs(width, graph, 4));
    this.packets = packets;
    this.counts = shared?.counts ?? [arena.floats(2)];
    this.tally = arena.keep({ counts: this.counts[0], fault: undefined });
    this.loaded = arena.keep({ generation: 0, isResuming: false });
    this.carriedAtFailure = arena.ints(settings.outages?.outputs.length ?? 0);
    this.misrouted =
      settings.silentFaults &&
      new MisroutedPackets(arena, settings.silentFaults, packets, () => this.cycleUnderWay);
    for (const firmware of firmwares) this.addFirmware(firmware);
    this.observedRouting = observer && createObservedRouting(this, observer);
    const onGrant = observer?.granted && ((buffer: number) => observer.granted?.(this, buffer));
    const onSend = observer?.sent?.bind(observer, this);
    const parts = [arena, graph, packets, source, this] as const;
    const terminals = (this.terminals = isMachine(source)
      ? new MemoryTerminals(source, ...parts)
      : source.feedback
        ? new ClosedLoopTerminals(source.feedback, settings.injection === "separate", ...parts)
        : new (settings.flowQueues ? FlowQueueTerminals : OpenLoopTerminals)(...parts));
    this.misrouted?.intercept(terminals);
    const routing =
      this.observedRouting ??
      (isProfiled || this.misrouted
        ? this.routing
        : rememberDecisions(this.routing, packets, this.tally));
    const coreParts = {
      arena: parallel?.arena ?? arena,
      graph,
      packets,
      classes: first.image,
      routing,
      terminals,
      onGrant,
      readsCounts: !!observer || isMachine(source) || firmwares.some(readsCredits),
    };
    this.core =
      settings.core === "slotted"
        ? createSlottedCore(coreParts, settings)
        : createPipelinedCore(coreParts, pipelinedOptions(settings, onSend), parallel?.barrier);
    this.waitFor =
      terminals instanceof MemoryTerminals && terminals.admission
        ? withMemoryWaits(this.core, terminals, packets, settings.queues === "latch")
        : this.core.waitFor;
    this.search = new DeadlockSearch(this.waitFor);
    terminals.start();
  }

  get generation(): number {
    return this.loaded.generation;
  }

  get routing(): TimedRouting {
    return this.generations[this.loaded.generation];
  }

  get firmwares(): Firmware[] {
    return this.generations.map(({ firmware }) => firmware);
  }

  /** Instructions per routing decision. */
  get meanInstructions(): number | null {
    const [decisions, instructions] = [0, 1].map((at) => sumBy(this.counts, (row) => row[at]));
    return decisions > 0 ? instructions / decisions : null;
  }

  /** The cycle that an observer's event belongs to. Handlers resume between cycles, which counts as the cycle about to begin. */
  get cycleUnderWay(): number {
    return this.core.clock.now - Number(!this.loaded.isResuming);
  }

  /** Prepares firmware to be switched to, and returns its generation. It may have no more header registers than the rest. */
  addFirmware(firmware: Firmware): number {
    const { generations, packets, settings, tally, misrouted } = this;
    // A failed output looks full, so that firmware which seeks room avoids it.
    firmware.occupancy = (output) =>
      settings.outages?.outputs[output] ? mostOccupancy(settings) : this.core.occupancy(output);
    const parts = [firmware, packets, settings, tally, generations.length] as const;
    const routing = misrouted
      ? new SilentFaultRouting(misrouted, ...parts)
      : new TimedRouting(...parts);
    return generations.push(routing) - 1;
  }

  /** Handlers must be paused, and idle. */
  switchTo(generation: number): void {
    Object.assign(this.loaded, { generation, isResuming: true });
    this.core.resumeHandlers(this.observedRouting ?? this.routing, this.routing.firmware.image);
    this.loaded.isResuming = false;
  }

  /** Changes the firmware at once, taking no cycles. There must be an observer, and the classes must stay the same. */
  patch(generation: number): void {
    this.loaded.generation = generation;
  }

  failOutputs(outputs: readonly number[]): void {
    this.core.failOutputs(outputs);
    for (const output of outputs) this.carriedAtFailure[output] ||= this.core.flitsSent[output] + 1;
  }

  /** By output. Unlike the core's count, this leaves out the flits that were dropped at an output after it failed. */
  flitsCarried(): Int32Array {
    const carried = this.core.flitsSent.slice();
    this.carriedAtFailure.forEach((count, output) => count > 0 && (carried[output] = count - 1));
    return carried;
  }

  /** The source line of an address that the core holds, whose high bits are the generation of its firmware. */
  placeOf(router: number, address: number): SourcePlace {
    const { firmware } = this.generations[Math.floor(address / LIMITS.wordsPerRouter)];
    return firmware.placeAt(router, address % LIMITS.wordsPerRouter);
  }

  /** Whether the packet has left its terminal, by entering the network or by being discarded. */
  hasLeft(id: number): boolean {
    return this.source.hasTaken(id) && !this.terminals.queues?.holds(id);
  }

  /** The output leads to a memory that has no room for this packet. */
  isRefused(output: number, packet: number): boolean {
    const { terminals, core } = this;
    return (
      terminals instanceof MemoryTerminals &&
      terminals.refusing(output, packet, core.clock.now) !== undefined
    );
  }

  /** The buffers that hold up the replies of the full memory that this packet is for. */
  blockersOfReplies(packet: number): number[] {
    const { terminals, packets, core } = this;
    return terminals instanceof MemoryTerminals
      ? terminals.findReplyBlockers(packets.data[packet + Packet.Destination], core.clock.now)
      : [];
  }

  packetCounts(): PacketCounts {
    const { taken, delivered, dropped } = this.terminals.tally;
    const waiting = this.source.backlog(this.core.clock.now) + (this.terminals.queues?.count ?? 0);
    return {
      created: taken + waiting,
      delivered,
      dropped,
      ...(this.misrouted && { misdelivered: this.misrouted.tally.misdelivered }),
      inFlight: this.packets.count + waiting,
    };
  }

  findDeadlock(): Deadlock | undefined {
    const { graph, core, packets } = this;
    const stuck = this.search.stuckBuffers();
    return stuck && describeDeadlock(stuck, graph, core, packets.data, this.placeOf.bind(this));
  }
}

/** `OCC` reads them, and so does the selection among several candidates. */
function readsCredits({ image }: Firmware): boolean {
  return executes(image, "OCC") || executes(image, "ALT");
}

/** Routes through an observer. It looks the firmware up at each call, so a snapshot may be restored from before a change. */
function createObservedRouting(network: Network, observer: NetworkObserver): Routing {
  const { counts } = network.tally;
  return {
    get decision() {
      return network.routing.decision;
    },
    get headers() {
      return network.routing.headers;
    },
    changesHeader: true,
    route(input, vcClass, packet) {
      const before = counts[1];
      const cycles =
        observer.route?.(network, input, vcClass, packet) ??
        network.routing.route(input, vcClass, packet);
      observer.routed?.(network, packet, counts[1] - before);
      return cycles;
    },
  };
}
