/**
 * A run. Going back restores a snapshot and simulates forward from there, which gives the same history
 * because every random stream is part of the snapshot, and the user's changes are made again on the way.
 */
import {
  type Loadable,
  type Prepared,
  type RunResult,
  buildResult,
} from "../../experiments/index.js";
import { DEFAULT_MEMORY_BYTES } from "../../formats/index.js";
import {
  FAULTED,
  Firmware,
  type HopRow,
  type Network,
  type Simulation,
  checkBytes,
  createSimulation,
  hopObserver,
} from "../../network/index.js";
import { NO_PACKET, Packet } from "../../router/index.js";
import { Arena, type Snapshot } from "../../support/index.js";
import { LAST_STEP, NO_VISIT, type PausableWork, type Position, isBefore } from "../position.js";
import { Checkpoints } from "./checkpoints.js";
import { FrameProbe } from "./frames.js";
import type { Observer, Poke, Source, Target, Visit } from "./target.js";

/** Firmware that takes over from the start of a visit, or of a cycle. Its `.state` is in its own arena. */
interface Patch {
  readonly position: Position;
  readonly generation: number;
  readonly arena: Arena;
  readonly untouched: Snapshot;
}

const SNAPSHOT_BYTES = 2 ** 28;
const [FEWEST_SNAPSHOTS, MOST_SNAPSHOTS] = [3, 48];
/** Cycles between snapshots on the way, and just short of a cycle that is sought. */
const [INTERVAL, NEAR_INTERVAL] = [512, 32];

/** How many snapshots to keep. Each is given twice its size, since those that are dropped are not freed at once. */
function countSnapshots({ arena, programs, settings }: Prepared, memoryBytes: number): number {
  const { bytes } = arena;
  const running = settings.footprintBytes;
  const least = running + 2 * FEWEST_SNAPSHOTS * bytes;
  checkBytes(`debugging ${programs[0].topology.name}`, least, memoryBytes, "a smaller network");
  const fitting = Math.floor(Math.min(SNAPSHOT_BYTES, (memoryBytes - running) / 2) / bytes);
  return Math.max(FEWEST_SNAPSHOTS, Math.min(MOST_SNAPSHOTS, fitting));
}

export class NetworkTarget implements Target {
  faultPosition: Position | undefined;
  readonly sources: Source[];
  readonly simulation: Simulation;
  readonly checkpoints: Checkpoints<Map<Arena, Snapshot>>;
  private pokes: Poke[] = [];
  private patches: Patch[] = [];
  private observer: Observer | undefined;
  private hops: ReturnType<typeof hopObserver> | undefined;
  private readonly visits = { cycle: -1, count: 0 };
  /** An observer has paused the simulation, so it must be restored before it goes on. */
  private isMidCycle = false;
  /** Cycles to simulate between yields. */
  private readonly slice: number;

  /** With `isProfiled`, each firmware counts its instructions up to wherever the target is. */
  constructor(
    readonly prepared: Prepared,
    private readonly isProfiled = false,
    memoryBytes = DEFAULT_MEMORY_BYTES,
  ) {
    const { arena, plan, programs } = prepared;
    this.sources = programs.map(sourceOf);
    this.simulation = createSimulation(arena, plan, {
      observer: {
        route: (_, input, vcClass, packet) => this.route(input, vcClass, packet),
        routed: (network, packet, instructions) => this.hops?.routed(network, packet, instructions),
        granted: (network, buffer) => this.hops?.granted(network, buffer),
        left: ({ packets, cycleUnderWay }, packet, isDropped) =>
          this.observer?.left?.(packets.data[packet + Packet.Id], cycleUnderWay, isDropped),
      },
    });
    if (isProfiled) for (const firmware of this.network.firmwares) firmware.startProfile(arena);
    const capacity = countSnapshots(prepared, memoryBytes);
    this.checkpoints = new Checkpoints({ cycle: 0, state: this.snapshot() }, capacity);
    const inputs = this.network.graph.inputPeer.length;
    this.slice = Math.max(1, Math.min(128, Math.floor(2 ** 15 / inputs)));
  }

  get network(): Network {
    return this.simulation.network;
  }

  get cycle(): number {
    return this.simulation.cycle;
  }

  get hasEnded(): boolean {
    return !this.isMidCycle && this.simulation.advance(0);
  }

  get source(): Source {
    return this.sources[this.network.generation];
  }

  get isEdited(): boolean {
    return this.pokes.length + this.patches.length > 0;
  }

  *seek(cycle: number): PausableWork<boolean> {
    const nearest = this.checkpoints.latestAt(cycle);
    if (this.isMidCycle || this.cycle > cycle || this.cycle < nearest.cycle)
      this.restore(nearest.state);
    for (const stop of [cycle - 1 - ((cycle - 1) % NEAR_INTERVAL), cycle]) {
      if (!(yield* this.advance(stop))) return false;
      this.save();
    }
    this.applyPatches(cycle, NO_VISIT);
    return true;
  }

  *play(until: number, observer: Observer): PausableWork<boolean> {
    this.observer = observer;
    try {
      return yield* this.advance(until);
    } finally {
      this.observer = undefined;
    }
  }

  checkpointBefore(cycle: number): number {
    return this.checkpoints.latestAt(cycle - 1).cycle;
  }

  isDeadlocked(): boolean {
    return this.network.findDeadlock() !== undefined;
  }

  findProgress(packet: number): "unsent" | "under way" | "delivered" {
    if (!this.network.hasLeft(packet)) return "unsent";
    return this.findRecord(packet) === NO_PACKET ? "delivered" : "under way";
  }

  /** The record of a packet that is under way, or else `NO_PACKET`. */
  findRecord(packet: number): number {
    const { core, graph, packets } = this.network;
    const isIt = (record: number): boolean =>
      record !== NO_PACKET && packets.data[record + Packet.Id] === packet;
    const offered = [...graph.injections].flatMap((input) => core.inspector.offered(input));
    return (
      [...offered, ...(core.inspector.holding(isIt).at(0)?.packets ?? [])].find(isIt) ?? NO_PACKET
    );
  }

  /** The hops that a packet has been granted before the start of `until`. It leaves the target anywhere. */
  *replayHops(packet: number, until: number): PausableWork<HopRow[] | undefined> {
    let from = until;
    do if (!(yield* this.seek((from = this.checkpointBefore(from))))) return undefined;
    while (from > 0 && this.network.source.hasTaken(packet));
    const rows: HopRow[] = [];
    this.hops = hopObserver((row) => rows.push(row), { packet });
    try {
      while (this.cycle < until && !this.hasEnded && this.findProgress(packet) !== "delivered")
        if (!(yield* this.advance(Math.min(until, this.cycle + INTERVAL)))) return undefined;
    } finally {
      this.hops = undefined;
    }
    return rows;
  }

  /** Call it only at the end of the run. */
  result(): RunResult {
    const result = buildResult(this.prepared, this.simulation, []);
    const note =
      "Registers or firmware were changed in the debugger, so the experiment alone does not give this result.";
    return this.isEdited ? { ...result, notes: [...result.notes, note] } : result;
  }

  poke(poke: Poke): void {
    this.rewrite(poke.position);
    this.pokes.push(poke);
  }

  /** The program must be one that can finish the packets of the present one. */
  patch(position: Position, program: Loadable): void {
    const arena = new Arena();
    const { topology, randomness } = this.prepared.plan.firmware;
    const firmware = new Firmware(arena, program.image, topology, {
      ...this.prepared.plan.router,
      randomness,
    });
    if (this.isProfiled) firmware.startProfile(arena);
    // Registers that were changed in this visit were the old program's.
    this.rewrite({ ...position, step: -1 });
    const generation = this.network.addFirmware(firmware);
    this.sources[generation] = sourceOf(program);
    this.patches.push({ position, generation, arena, untouched: arena.snapshot() });
  }

  /** Forgets all that came after a position. */
  private rewrite(position: Position): void {
    const isKept = (edit: Poke | Patch): boolean => !isBefore(position, edit.position);
    this.pokes = this.pokes.filter(isKept);
    this.patches = this.patches.filter(isKept);
    this.checkpoints.forgetAfter(position.cycle);
    if (this.faultPosition && !isBefore(this.faultPosition, position))
      this.faultPosition = undefined;
    this.isMidCycle = true;
  }

  private snapshot(): Map<Arena, Snapshot> {
    return new Map([this.prepared, ...this.patches].map(({ arena }) => [arena, arena.snapshot()]));
  }

  private save(): void {
    this.checkpoints.add(this.cycle, () => this.snapshot());
  }

  private restore(state: ReadonlyMap<Arena, Snapshot>): void {
    for (const { arena, untouched } of this.patches) arena.restore(untouched);
    for (const [arena, snapshot] of state) arena.restore(snapshot);
    this.visits.cycle = -1;
    this.isMidCycle = false;
  }

  private *advance(until: number): PausableWork<boolean> {
    while (this.cycle < until && !this.hasEnded) {
      const checkpoint = this.cycle - (this.cycle % INTERVAL) + INTERVAL;
      this.isMidCycle = true;
      this.simulation.advance(this.slice, Math.min(until, checkpoint));
      this.isMidCycle = false;
      if (this.cycle >= checkpoint) this.save();
      if ((yield this.cycle) && this.cycle < until) return false;
    }
    return true;
  }

  /** Loads the latest firmware that is due by this visit. */
  private applyPatches(cycle: number, visit: number): void {
    const due = this.patches.findLast(
      ({ position }) => !isBefore({ cycle, visit, step: 0 }, position),
    );
    if (due) this.network.patch(due.generation);
  }

  private route(input: number, inclass: number, record: number): number {
    const { network, visits, observer } = this;
    const cycle = network.cycleUnderWay;
    if (cycle !== visits.cycle) [visits.cycle, visits.count] = [cycle, 0];
    const index = visits.count++;
    if (this.patches.length > 0) this.applyPatches(cycle, index);
    const probe =
      observer || this.pokes.length > 0 ? this.probeFor(input, inclass, record, index) : undefined;
    const { routing } = network;
    const cycles = routing.route(input, inclass, record, probe);
    if (cycles === FAULTED) this.faultPosition ??= { cycle, visit: index, step: LAST_STEP };
    probe?.end(cycles === FAULTED ? routing.firmware.fault : undefined);
    return cycles;
  }

  private probeFor(
    input: number,
    inclass: number,
    record: number,
    index: number,
  ): FrameProbe | undefined {
    const { network, observer, source } = this;
    const { graph } = network;
    const { firmware } = network.routing;
    const { data } = network.packets;
    const { cycle } = this.visits;
    const router = graph.inputRouter[input];
    const visit: Visit = {
      cycle,
      index,
      router,
      inport: input - graph.firstInput[router],
      inclass,
      packet: data[record + Packet.Id],
      src: data[record + Packet.Source],
      dest: data[record + Packet.Destination],
      hops: data[record + Packet.Hops],
      source,
      program: firmware.programAt(router),
    };
    const pokes = this.pokes.filter(
      ({ position }) => position.cycle === cycle && position.visit === index,
    );
    const mayReach = (addresses: readonly number[]): boolean =>
      pokes.length > 0 ||
      firmware.mayReach(addresses, input, inclass, data, record + Packet.Header);
    const isWanted = observer?.wants(visit, mayReach);
    return isWanted || pokes.length > 0
      ? new FrameProbe(visit, pokes, isWanted ? observer : undefined)
      : undefined;
  }
}

function sourceOf({ image, numbers, topology: { facts } }: Loadable): Source {
  return { image, numbers, facts };
}
