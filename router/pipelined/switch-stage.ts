/** Switch allocation and traversal: each input sends, and each output takes, one flit a cycle. */
import { type Allocator, Grant } from "../allocators/allocator.js";
import { ALLOCATORS } from "../allocators/catalogue.js";
import { flowTable } from "../statechart.js";
import { type Fabric, Lane, NO_LANE } from "./fabric.js";

export class SwitchStage {
  readonly flitsSent: Int32Array;
  private readonly allocator: Allocator;
  private readonly flow = flowTable();

  constructor(private readonly fabric: Fabric) {
    const { arena, graph, options } = fabric;
    this.flitsSent = arena.ints(graph.outputPeer.length);
    this.allocator = ALLOCATORS[options.switchAllocator](
      arena,
      graph.inputPeer.length,
      graph.outputPeer.length,
      options.allocatorIterations,
    );
  }

  request(): void {
    const { allocator } = this;
    const { lanes, sending } = this.fabric;
    const { items, length } = sending;
    for (let at = 0; at < length; at++) {
      const lane = items[at];
      if (lanes[lanes[lane + Lane.Target] + Lane.Credits] > 0) {
        allocator.request(lanes[lane + Lane.Link], lanes[lane + Lane.Output], lane);
      }
    }
  }

  grant(now: number): void {
    const { allocator, flitsSent } = this;
    const { lanes, flits, credits, options } = this.fabric;
    const creditCycles = 1 + options.creditDelay;
    const end = allocator.allocate();
    const { grants } = allocator;
    for (let at = 0; at < end; at += Grant.Width) {
      const lane = grants[at + Grant.Tag];
      const target = lanes[lane + Lane.Target];
      flitsSent[grants[at + Grant.Output]]++;
      lanes[target + Lane.Credits]--;
      lanes[lane + Lane.Flits]--;
      flits.add(now, 2 + lanes[target + Lane.Latency], target);
      credits.add(now, creditCycles + lanes[lane + Lane.Latency], lane);
      if (--lanes[lane + Lane.Left] === 0) this.release(lane, target);
    }
    this.dropFinished();
  }

  private release(lane: number, target: number): void {
    const { fabric, flow } = this;
    const { lanes, restarting } = fabric;
    lanes[target + Lane.Holder] = NO_LANE;
    lanes[lane + Lane.State] = flow.next(lanes[lane + Lane.State], flow.events.TAIL);
    fabric.removeFront(lane);
    if (lanes[lane + Lane.Flits] > 0) restarting.items[restarting.length++] = lane;
  }

  private dropFinished(): void {
    const { lanes, sending } = this.fabric;
    const { items, length } = sending;
    let kept = 0;
    for (let at = 0; at < length; at++) {
      const lane = items[at];
      items[kept] = lane;
      // A branch here would often be mispredicted.
      kept += Number(lanes[lane + Lane.Left] > 0) & Number(lanes[lane + Lane.Flits] > 0);
    }
    sending.length = kept;
  }
}
