/**
 * Output links that a scheduler divides among the classes, packet by packet.
 *
 * Each output has a queue for each class, and the switch has a port for every lane, so a packet that has been granted a
 * lane crosses at once. Its successor is routed while it waits, and no class holds up another on the way to the link.
 * Switching is cut-through, so a queued packet has credits for all of its flits: credits bound the queues, a class is
 * active exactly when its queue is not empty, and every queue drains whatever the rest of the network does. So the
 * queues add no dependency to those that the verifier sees.
 */
import { type EgressOptions, SCHEDULERS } from "../arbiters/schedulers/catalogue.js";
import { NO_CLASS } from "../arbiters/schedulers/scheduler.js";
import type { LaneList } from "../lane-list.js";
import { Packet, RecordPool } from "../packets.js";
import type { Datapath } from "./datapath.js";
import type { OutputQueues } from "./output-queues.js";

enum Queued {
  /** 0 after the last. */
  Next,
  Packet,
  Lane,
  Width,
}

export function createEgress(
  datapath: Datapath,
  egress: EgressOptions,
  winners: LaneList,
  flitsSent: Int32Array,
): OutputQueues {
  const { arena, packets, link, latencies, front, left, output, outputClass, target } = datapath;
  const { flitsDue, creditsDue, firstEjection, loaded } = datapath;
  const { creditDelay, crossbarDelay } = datapath.options;
  const { classes, decisionCycles, onSend } = egress;
  const links = flitsSent.length;
  const { pick, examined } = SCHEDULERS[egress.scheduler]({ ...egress, arena, links });
  const records = arena.keep(new RecordPool(Queued.Width));
  // These two are by `output × classes + class`.
  const [first, last] = [0, 1].map(() => arena.ints(links * classes));
  /** By the lane that they are for: flits that have crossed the switch, but not the link. */
  const waiting = arena.ints(datapath.lanes);
  // These are by output. `overlap` is the length of the packet just sent, behind which a decision is hidden.
  const [isBusy, currentLane, flitsLeft, stall, overlap] = [0, 1, 2, 3, 4].map(() =>
    arena.ints(links),
  );
  const busy = datapath.list(links);
  const heads = new Int32Array(classes);

  function enqueue(lane: number): void {
    const port = output[lane];
    const queue = port * classes + Math.min(outputClass[lane], loaded.classes - 1);
    const record = records.create();
    const { data } = records;
    data[record + Queued.Next] = 0;
    data[record + Queued.Packet] = front[lane];
    data[record + Queued.Lane] = target[lane];
    if (first[queue] === 0) first[queue] = record;
    else data[last[queue] + Queued.Next] = record;
    last[queue] = record;
    if (isBusy[port] === 0) busy.items[busy.length++] = port;
    isBusy[port] = 1;
  }

  /** Gives a free link its next packet, and says whether there was one. */
  function start(port: number, now: number): boolean {
    const { data } = records;
    for (let vcClass = 0; vcClass < classes; vcClass++) {
      const record = first[port * classes + vcClass];
      heads[vcClass] = record && packets.data[data[record + Queued.Packet] + Packet.Flits];
    }
    const vcClass = pick(port, heads);
    if (vcClass === NO_CLASS) {
      isBusy[port] = overlap[port] = 0;
      return false;
    }
    const record = first[port * classes + vcClass];
    first[port * classes + vcClass] = data[record + Queued.Next];
    currentLane[port] = data[record + Queued.Lane];
    if (decisionCycles)
      stall[port] = Math.max(0, decisionCycles(examined?.() ?? 0) - overlap[port]);
    flitsLeft[port] = overlap[port] = heads[vcClass];
    onSend?.(port, vcClass, data[record + Queued.Packet], now + stall[port]);
    records.release(record);
    return true;
  }

  function sendFlit(port: number, now: number): void {
    const lane = currentLane[port];
    const crossing = 1 + latencies[link[lane]];
    waiting[lane]--;
    flitsLeft[port]--;
    flitsSent[port]++;
    flitsDue.add(now, crossbarDelay + crossing, lane);
    if (lane >= firstEjection)
      creditsDue.add(now, crossbarDelay + 2 * crossing + creditDelay, lane);
  }

  return {
    accept(now) {
      for (let at = 0; at < winners.length; at++) {
        const lane = winners.items[at];
        creditsDue.add(now, datapath.creditCycles(link[lane]), lane);
        waiting[target[lane]]++;
        if (left[lane] === packets.data[front[lane] + Packet.Flits] - 1) enqueue(lane);
      }
    },
    count(now) {
      const { items, length } = busy;
      busy.length = 0;
      for (let at = 0; at < length; at++) {
        const port = items[at];
        if (flitsLeft[port] === 0 && !start(port, now)) continue;
        items[busy.length++] = port;
        if (stall[port] > 0) stall[port]--;
        else if (waiting[currentLane[port]] > 0) sendFlit(port, now);
      }
    },
  };
}
