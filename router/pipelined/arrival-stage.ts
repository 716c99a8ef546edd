/** Credits and flits reach the far ends of their links, and terminals take the packets that are whole. */
import type { Terminals } from "../core.js";
import type { Step } from "../cycle-loop.js";
import type { Datapath } from "./datapath.js";

export function createArrivalStage(
  datapath: Datapath,
  terminals: Terminals,
): { readonly receive: readonly Step[]; readonly deliver: Step } {
  const { credits, flits, readyAt, front, creditsDue, flitsDue, ready, firstEjection, firstSink } =
    datapath;
  const [readyLanes, flitRows, creditRows] = [ready.items, flitsDue.items, creditsDue.items];
  const whole = new Int32Array(datapath.latencies.length + 1);

  function receiveCredits(now: number): void {
    const end = creditsDue.take(now);
    for (let at = creditsDue.start; at < end; at++) credits[creditRows[at]]++;
  }

  function receiveFlits(now: number): void {
    const end = flitsDue.take(now);
    let count = ready.length;
    for (let at = flitsDue.start; at < end; at++) {
      const lane = flitRows[at];
      readyLanes[count] = lane;
      const held = (flits[lane] + 1) | 0;
      flits[lane] = held;
      count += +(held === readyAt[lane]);
    }
    ready.length = count;
  }

  /** Leaves only the heads that are to be routed in the list. */
  function deliver(now: number): void {
    const { length } = ready;
    let heads = 0;
    let packets = 0;
    for (let at = 0; at < length; at++) {
      const lane = readyLanes[at];
      readyAt[lane] = 0;
      readyLanes[heads] = whole[packets] = lane;
      heads += +(lane < firstEjection);
      packets += +(lane >= firstEjection);
    }
    ready.length = heads;
    for (let at = 0; at < packets; at++) {
      const lane = whole[at];
      const packet = front[lane];
      flits[lane] = 0;
      datapath.dequeue(lane);
      if (lane < firstSink) terminals.arrive(packet, now);
      else terminals.drop(packet, now);
    }
  }

  return { receive: [receiveCredits, receiveFlits], deliver };
}
