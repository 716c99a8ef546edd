/** What happens to a lane that has won: its head is granted an output or is dropped, and one flit crosses the switch. */
import { IntList } from "../../support/index.js";
import { type LaneList, NO_LANE } from "../lane-list.js";
import { Packet } from "../packets.js";
import type { FlitRemoval, Queues } from "../queues/queues.js";
import { flowTable } from "../statechart.js";
import { Entry, type Lanes } from "./lanes.js";
import type { Links } from "./links.js";
import type { SelectionStep } from "./selection-step.js";

export interface Traversal extends FlitRemoval {
  readonly flitsSent: Int32Array;
  /** The packets that have been dropped for want of an output in this cycle, if their sources are to know. */
  readonly blocked: IntList;
  /** The lane's head takes the output that it has chosen. */
  readonly grant: (lane: number, now: number) => void;
  /** The lane's packet is to be lost, flit by flit. */
  readonly discard: (lane: number, now: number) => void;
  /** Sends a flit from each lane of the list, which must have been granted or discarded. It overwrites the list. */
  readonly send: (list: LaneList, now: number) => void;
  /** Where full inputs drop packets: admits or refuses each new one, once the cycle's departures are known. */
  readonly admit: (now: number) => void;
  /** Gives back the slots that are not reused in the cycle in which they empty. */
  readonly freeSlots: () => void;
  readonly begin: () => void;
}

export function createTraversal(
  lanes: Lanes,
  queues: Queues,
  links: Links,
  { sentAt, selected, granted }: SelectionStep,
  onGrant: ((lane: number) => void) | undefined,
): Traversal {
  const { arena, graph, options, kind, packets, entries, firstEjection, candidates } = lanes;
  const { first, front, used, holder, state, output, outputClass, target, targetLane } = lanes;
  const { firstOffer } = candidates;
  const { join, carry, lose } = links;
  const { unbook } = queues;
  const admission = queues.admission ?? lanes.admission;
  const hasAdmission = admission !== undefined;
  const isExclusive = kind.side === "input";
  const admitsLate = isExclusive && options.flowControl !== "back-pressure";
  const reusesAtOnce = options.slotReuse === "same-cycle";
  const [onGranted, onTail] = [flowTable().on("GRANTED"), flowTable().on("TAIL")];
  const flitsSent = arena.ints(graph.outputPeer.length);
  const [admitting, emptied, blocked] = [new IntList(), new IntList(), new IntList()];

  function takeFlit(lane: number): boolean {
    if (reusesAtOnce) used[lane]--;
    else emptied.push(lane);
    const { data } = entries;
    const entry = first[lane];
    return ++data[entry + Entry.Sent] === data[entry + Entry.Flits];
  }

  function sendFlit(lane: number, now: number): boolean {
    const other = targetLane[lane];
    if (other === NO_LANE) lose(target[lane]);
    else {
      flitsSent[output[lane]]++;
      if (isExclusive) sentAt[output[lane]] = now + 1;
      carry(other, target[lane], now);
    }
    return takeFlit(lane);
  }

  function release(lane: number): void {
    if (isExclusive && targetLane[lane] !== NO_LANE) holder[targetLane[lane]] = NO_LANE;
    state[lane] = onTail[state[lane]];
    lanes.dequeue(lane);
  }

  return {
    flitsSent,
    blocked,
    takeFlit,
    release,
    grant(lane, now) {
      if (firstOffer[lane] !== 0) candidates.settle(lane, selected[lane]);
      const packet = front[lane];
      const other = (targetLane[lane] = lanes.beyond(output[lane], outputClass[lane]));
      const flits = entries.data[first[lane] + Entry.Flits];
      const entry = (target[lane] = lanes.newEntry(packet, other, outputClass[lane], flits));
      state[lane] = onGranted[state[lane]];
      packets.data[packet + Packet.Hops] += +(other < firstEjection);
      if (isExclusive) holder[other] = lane;
      if (admitsLate) admitting.push(entry);
      else join(other, entry, now);
      if (granted) granted(output[lane], now);
      if (unbook) unbook(lane, now);
      if (hasAdmission) admission.enter(output[lane], packet);
      if (onGrant) onGrant(lane);
    },
    discard(lane, now) {
      if (unbook) unbook(lane, now);
      if (firstOffer[lane] !== 0) candidates.settle(lane, firstOffer[lane]);
      const flits = entries.data[first[lane] + Entry.Flits];
      target[lane] = lanes.newEntry(front[lane], NO_LANE, 0, flits);
      targetLane[lane] = NO_LANE;
      state[lane] = onGranted[state[lane]];
      if (kind.tearsDown) blocked.push(front[lane]);
    },
    send({ items, length }, now) {
      let tails = 0;
      for (let at = 0; at < length; at++) {
        const lane = (items[tails] = items[at]);
        tails += +sendFlit(lane, now);
      }
      for (let at = 0; at < tails; at++) release(items[at]);
    },
    admit(now) {
      const { data } = entries;
      for (let at = 0; at < admitting.length; at++) {
        const entry = admitting.items[at];
        const lane = data[entry + Entry.Lane];
        if (queues.hasRoom(lane, data[entry + Entry.Flits], now)) join(lane, entry, now);
        else links.refuse(entry);
      }
    },
    freeSlots() {
      for (let at = 0; at < emptied.length; at++) used[emptied.items[at]]--;
    },
    begin() {
      admitting.length = emptied.length = blocked.length = 0;
    },
  };
}
