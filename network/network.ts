/** A running network: firmware on a core, with terminals. It measures nothing and never ends by itself. */
import { type Core, Packet, RecordPool, createPipelinedCore } from "../router/index.js";
import type { Arena } from "../support/index.js";
import type { Graph } from "../topology/index.js";
import { type Deadlock, DeadlockSearch, describeDeadlock } from "./deadlock.js";
import type { Firmware } from "./firmware/firmware.js";
import { type RoutingTally, TimedRouting, placeOfAddress } from "./firmware/timed-routing.js";
import type { RouterSettings } from "./settings.js";
import { OpenLoopTerminals, type TerminalLinks } from "./terminals/open-loop.js";
import { NEVER, type Source } from "./terminals/source.js";

export interface PacketCounts {
  readonly created: number;
  readonly delivered: number;
  readonly dropped: number;
  /** In the network, or waiting at a terminal. */
  readonly inFlight: number;
}

export class Network implements TerminalLinks {
  readonly graph: Graph;
  readonly core: Core;
  readonly packets: RecordPool;
  readonly terminals: OpenLoopTerminals;
  readonly tally: RoutingTally;
  private readonly generations: TimedRouting[];
  private readonly search: DeadlockSearch;
  private readonly loaded: { generation: number };

  /** It starts with the first of `firmwares`. Any others can be switched to. */
  constructor(
    arena: Arena,
    firmwares: readonly Firmware[],
    private readonly source: Source,
    settings: RouterSettings,
    readonly delivered: TerminalLinks["delivered"],
  ) {
    const [first] = firmwares;
    const graph = (this.graph = first.topology.graph);
    const packets = (this.packets = arena.keep(
      new RecordPool(Packet.Header + Math.max(...firmwares.map(({ headers }) => headers))),
    ));
    this.tally = arena.keep({ counts: new Float64Array(2), fault: undefined });
    this.loaded = arena.keep({ generation: 0 });
    this.generations = firmwares.map(
      (firmware, generation) =>
        new TimedRouting(firmware, packets, settings, this.tally, generation),
    );
    const terminals = (this.terminals = new OpenLoopTerminals(arena, graph, packets, source, this));
    const options = { ...settings, sharesHandler: settings.routingDelay === "firmware" };
    this.core = createPipelinedCore(
      { arena, graph, packets, classes: first.image, routing: this.routing, terminals },
      options,
    );
    for (const firmware of firmwares) firmware.occupancy = (output) => this.core.occupancy(output);
    this.search = new DeadlockSearch(this.core.blockages);
    terminals.start();
  }

  get routing(): TimedRouting {
    return this.generations[this.loaded.generation];
  }

  /** Handlers must be paused, and idle. */
  switchTo(generation: number): void {
    this.loaded.generation = generation;
    this.core.resumeHandlers(this.routing, this.routing.firmware.image);
  }

  /** If no packet is in the network, moves the clock to the next creation, or at most to `limit`. */
  skipIdleCycles(limit: number): void {
    if (this.packets.count > 0 || this.terminals.tally.isHeld) return;
    const next = this.source.nextCreation.reduce((least, cycle) => Math.min(least, cycle), NEVER);
    if (!this.core.skipTo(Math.min(next, limit))) return;
    this.terminals.forgetAlarms();
    this.terminals.start();
  }

  packetCounts(): PacketCounts {
    const { taken, delivered } = this.terminals.tally;
    const waiting = this.source.backlog(this.core.clock.now);
    return {
      created: taken + waiting,
      delivered,
      dropped: 0,
      inFlight: this.packets.count + waiting,
    };
  }

  findDeadlock(): Deadlock | undefined {
    const { graph, packets, generations } = this;
    const stuck = this.search.stuckBuffers();
    return (
      stuck &&
      describeDeadlock(stuck, graph, packets.data, (router, address) =>
        placeOfAddress(generations, router, address),
      )
    );
  }
}
