/** Heads go through their input's handler, first come first served, and take as long as it says. */
import { Wheel } from "../../support/index.js";
import type { Routing } from "../core.js";
import { Packet } from "../packets.js";
import { flowTable } from "../statechart.js";
import type { Candidates } from "./candidates.js";
import { type Fabric, Lane, NO_LANE } from "./fabric.js";

enum Queue {
  /** Headers that the handler is working on: at most one, if it is shared. */
  Busy,
  First,
  Last,
  Shift = 2,
}

export class RoutingStage {
  readonly handlerCycles: Int32Array;
  readonly control: { paused: boolean; faulted: boolean };
  private readonly queues: Int32Array;
  private readonly finishing: Wheel;
  private readonly flow = flowTable();
  private readonly sharesHandler: boolean;

  constructor(
    private readonly fabric: Fabric,
    private readonly candidates: Candidates,
    private routing: Routing,
  ) {
    const { arena, graph, options } = fabric;
    const inputs = graph.inputPeer.length;
    this.sharesHandler = options.sharesHandler;
    this.handlerCycles = arena.ints(inputs);
    this.queues = arena.ints(inputs << Queue.Shift);
    for (let input = 0; input < inputs; input++)
      this.queues[(input << Queue.Shift) + Queue.First] = NO_LANE;
    this.finishing = arena.keep(new Wheel(31));
    this.control = arena.keep({ paused: false, faulted: false });
  }

  /** The front packet of an idle lane is ready to be routed. */
  begin(lane: number, now: number): void {
    const { lanes, packets } = this.fabric;
    const { queues, flow } = this;
    lanes[lane + Lane.State] = flow.next(lanes[lane + Lane.State], flow.events.HEAD);
    lanes[lane + Lane.Left] = packets.data[lanes[lane + Lane.Front] + Packet.Flits];
    const queue = lanes[lane + Lane.Link] << Queue.Shift;
    if (this.isFree(queue)) {
      this.execute(lane, now);
      return;
    }
    lanes[lane + Lane.NextForHandler] = NO_LANE;
    if (queues[queue + Queue.First] === NO_LANE) queues[queue + Queue.First] = lane;
    else lanes[queues[queue + Queue.Last] + Lane.NextForHandler] = lane;
    queues[queue + Queue.Last] = lane;
  }

  /** Passes on the heads whose time is up, and gives their handlers the next in line. */
  finishDue(now: number): void {
    const { finishing, queues } = this;
    const end = finishing.take(now);
    const { items } = finishing;
    for (let at = finishing.start; at < end; at++) {
      const lane = items[at];
      const queue = this.fabric.lanes[lane + Lane.Link] << Queue.Shift;
      queues[queue + Queue.Busy]--;
      this.finish(lane);
      if (queues[queue + Queue.First] !== NO_LANE) this.serve(queue, now);
    }
  }

  pause(): boolean {
    this.control.paused = true;
    return this.finishing.isEmpty();
  }

  resume(routing: Routing, now: number): void {
    this.routing = routing;
    this.control.paused = false;
    for (let queue = 0; queue < this.queues.length; queue += 1 << Queue.Shift)
      this.serve(queue, now);
  }

  private isFree(queue: number): boolean {
    return !this.control.paused && !(this.sharesHandler && this.queues[queue + Queue.Busy] !== 0);
  }

  private serve(queue: number, now: number): void {
    const { queues } = this;
    while (queues[queue + Queue.First] !== NO_LANE && this.isFree(queue)) {
      const lane = queues[queue + Queue.First];
      queues[queue + Queue.First] = this.fabric.lanes[lane + Lane.NextForHandler];
      this.execute(lane, now);
    }
  }

  private execute(lane: number, now: number): void {
    const { lanes } = this.fabric;
    const input = lanes[lane + Lane.Link];
    const cycles = this.routing.route(input, lanes[lane + Lane.Class], lanes[lane + Lane.Front]);
    if (cycles < 0) {
      this.control.faulted = true;
      return;
    }
    this.candidates.keep(lane, this.routing);
    if (cycles === 0) {
      this.finish(lane);
      return;
    }
    this.handlerCycles[input] += cycles;
    this.queues[(input << Queue.Shift) + Queue.Busy]++;
    this.finishing.add(now, cycles, lane);
  }

  private finish(lane: number): void {
    const { lanes, awaiting } = this.fabric;
    lanes[lane + Lane.State] = this.flow.next(lanes[lane + Lane.State], this.flow.events.ROUTED);
    awaiting.items[awaiting.length++] = lane;
  }
}
