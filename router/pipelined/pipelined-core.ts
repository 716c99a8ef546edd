/**
 * The input-queued virtual-channel router of Dally and Towles, "Principles and practices of
 * interconnection networks", timed as BookSim2 times it. One core steps every router, and its work
 * follows the lanes that are active.
 *
 * Within a cycle, each stage reads only what earlier cycles decided, so the order in which routers
 * are visited changes nothing.
 */
import type { Arena } from "../../support/index.js";
import type { Graph } from "../../topology/index.js";
import type { BlockedBuffer, Classes, Core, Routing, Terminals } from "../core.js";
import { NO_PACKET, Packet, type RecordPool } from "../packets.js";
import { flowTable } from "../statechart.js";
import { blockedBuffers } from "./blocked.js";
import { Candidates } from "./candidates.js";
import { Fabric, Lane, type PipelinedOptions } from "./fabric.js";
import { Injection } from "./injection.js";
import { RoutingStage } from "./routing-stage.js";
import { SwitchStage } from "./switch-stage.js";
import { VcStage } from "./vc-stage.js";

export interface CoreParts {
  readonly arena: Arena;
  readonly graph: Graph;
  readonly packets: RecordPool;
  readonly classes: Classes;
  readonly routing: Routing;
  readonly terminals: Terminals;
}

/** Bytes for each virtual channel: its lane, its place in three lists, and the allocator's share. */
export const BYTES_PER_LANE = 4 * (Lane.Width + 3 + 9);

export class PipelinedCore implements Core {
  readonly flitsSent: Int32Array;
  readonly handlerCycles: Int32Array;
  private readonly clock: { now: number; end: number };
  private readonly fabric: Fabric;
  private readonly terminals: Terminals;
  private readonly candidates: Candidates;
  private readonly injection: Injection;
  private readonly routingStage: RoutingStage;
  private readonly vcStage: VcStage;
  private readonly switchStage: SwitchStage;
  private readonly idle = flowTable().state("idle");
  private readonly forwarding = flowTable().state("forwarding");
  private readonly storesWhole: boolean;

  constructor(
    { arena, graph, packets, classes, routing, terminals }: CoreParts,
    options: PipelinedOptions,
  ) {
    const fabric = (this.fabric = new Fabric(arena, graph, packets, options));
    fabric.setClasses(classes);
    this.clock = arena.keep({ now: 0, end: 0 });
    this.terminals = terminals;
    this.candidates = new Candidates(fabric);
    this.injection = new Injection(fabric, terminals);
    this.routingStage = new RoutingStage(fabric, this.candidates, routing);
    this.vcStage = new VcStage(fabric, this.candidates);
    this.switchStage = new SwitchStage(fabric);
    this.flitsSent = this.switchStage.flitsSent;
    this.handlerCycles = this.routingStage.handlerCycles;
    this.storesWhole = options.switching === "store-and-forward";
  }

  get now(): number {
    return this.clock.now;
  }

  advance(cycles: number): void {
    const { clock, routingStage } = this;
    clock.end = clock.now + cycles;
    while (clock.now < clock.end && !routingStage.control.faulted) this.cycle(clock.now++);
  }

  stop(): void {
    this.clock.end = 0;
  }

  skipTo(cycle: number): boolean {
    const { packets, credits } = this.fabric;
    if (packets.count > 0 || !this.injection.isIdle || !credits.isEmpty() || cycle <= this.now)
      return false;
    this.clock.now = cycle;
    return true;
  }

  wake(input: number): void {
    this.injection.wake(input);
  }

  occupancy(output: number): number {
    return this.fabric.occupancy(output);
  }

  queuedPackets(): number {
    const { lanes, firstEjection } = this.fabric;
    let queued = 0;
    for (let lane = 0; lane < firstEjection; lane += Lane.Width) {
      const front = lanes[lane + Lane.Front];
      if (front !== NO_PACKET && front !== lanes[lane + Lane.Back])
        queued += this.fabric.queue(lane).length - 1;
    }
    return queued;
  }

  blockedBuffers(): Map<number, BlockedBuffer> {
    return blockedBuffers(this.fabric, this.candidates, this.vcStage);
  }

  pauseHandlers(): boolean {
    return this.routingStage.pause();
  }

  resumeHandlers(routing: Routing, classes: Classes): void {
    this.fabric.setClasses(classes);
    this.routingStage.resume(routing, this.now);
  }

  private cycle(now: number): void {
    this.receiveCredits(now);
    this.routingStage.finishDue(now);
    this.restart(now);
    this.receiveFlits(now);
    this.terminals.tick(now);
    this.injection.send(now);
    // Both stages bid before either grants, so that neither sees the other's result in this cycle.
    this.switchStage.request();
    this.vcStage.request();
    this.switchStage.grant(now);
    this.vcStage.grant();
  }

  private receiveCredits(now: number): void {
    const { lanes, credits } = this.fabric;
    const end = credits.take(now);
    const { items } = credits;
    for (let at = credits.start; at < end; at++) lanes[items[at] + Lane.Credits]++;
  }

  private restart(now: number): void {
    const { restarting } = this.fabric;
    for (let at = 0; at < restarting.length; at++) this.routeIfReady(restarting.items[at], now);
    restarting.length = 0;
  }

  private receiveFlits(now: number): void {
    const { lanes, flits, sending, firstEjection } = this.fabric;
    const end = flits.take(now);
    const { items } = flits;
    for (let at = flits.start; at < end; at++) {
      const lane = items[at];
      const held = ++lanes[lane + Lane.Flits];
      const state = lanes[lane + Lane.State];
      if (state === this.forwarding) {
        if (held === 1) sending.items[sending.length++] = lane;
      } else if (state === this.idle) {
        if (lane < firstEjection) this.routeIfReady(lane, now);
        else this.eject(lane, now);
      }
    }
  }

  private routeIfReady(lane: number, now: number): void {
    const { lanes, packets } = this.fabric;
    if (
      this.storesWhole &&
      lanes[lane + Lane.Flits] < packets.data[lanes[lane + Lane.Front] + Packet.Flits]
    )
      return;
    this.routingStage.begin(lane, now);
  }

  /** A terminal takes each flit as it comes. `Left` counts the flits that it has had. */
  private eject(lane: number, now: number): void {
    const { fabric } = this;
    const { lanes, credits, packets, options } = fabric;
    lanes[lane + Lane.Flits] = 0;
    credits.add(now, 1 + lanes[lane + Lane.Latency] + options.creditDelay, lane);
    if (++lanes[lane + Lane.Left] < packets.data[lanes[lane + Lane.Front] + Packet.Flits]) return;
    lanes[lane + Lane.Left] = 0;
    this.terminals.arrive(fabric.removeFront(lane), now);
  }
}
