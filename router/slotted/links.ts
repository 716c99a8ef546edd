/** Packets join lanes, flits reach the far ends of their links, and terminals take what is theirs. */
import { IntList } from "../../support/index.js";
import type { Terminals } from "../core.js";
import { NO_LANE } from "../lane-list.js";
import type { Queues } from "../queues/queues.js";
import { Entry, type Lanes, NO_ENTRY } from "./lanes.js";

export interface Links {
  /** Puts an entry at the back of its lane, and takes the room that goes with its head. */
  readonly join: (lane: number, entry: number, now: number) => void;
  /** The same for a terminal's packet. It gives the flits left to carry: all, or where the queues take it whole, the last. */
  readonly open: (lane: number, entry: number, now: number) => number;
  /** Sends one of an entry's flits along its lane's link. */
  readonly carry: (lane: number, entry: number, now: number) => void;
  /** The same for a terminal's link. */
  readonly inject: (lane: number, entry: number, now: number) => void;
  /** By input. */
  readonly flitsInjected: Int32Array;
  /** One of the flits of a packet that is being dropped is lost where it stands. */
  readonly lose: (entry: number) => void;
  /** Drops a packet that has been granted a link, and has no room at its end. */
  readonly refuse: (entry: number) => void;
  readonly begin: () => void;
  /** At the end of a cycle. */
  readonly deliver: (now: number) => void;
}

export function createLinks(lanes: Lanes, queues: Queues, terminals: Terminals): Links {
  const { entries, link, delays, used, first, front, isListed, flitsDue, ejecting } = lanes;
  const { isFlitByFlit, book, mayEject } = queues;
  const asks = mayEject !== undefined;
  const loadsAtOnce = lanes.kind.loadsAtOnce === true;
  const hasDelays = delays.some((delay) => delay > 0);
  const ejectingLanes = ejecting.items;
  const whole = ejectingLanes.slice();
  /** Entries of dropped packets whose last flit has gone. */
  const lost = new IntList();
  const flitsInjected = lanes.arena.ints(lanes.graph.inputPeer.length);

  function arrive(entry: number): void {
    const { data } = entries;
    const isWhole = ++data[entry + Entry.Arrived] === data[entry + Entry.Flits];
    if (data[entry + Entry.Lane] === NO_LANE && isWhole) lost.push(entry);
  }

  function join(lane: number, entry: number, now: number): void {
    const flits = entries.data[entry + Entry.Flits];
    lanes.enqueue(lane, entry);
    if (!isFlitByFlit) used[lane] += flits;
    if (book) book(lane, flits, now);
  }

  function carry(lane: number, entry: number, now: number): void {
    if (isFlitByFlit) used[lane]++;
    if (hasDelays && delays[link[lane]] > 0) flitsDue.add(now, delays[link[lane]], entry);
    else arrive(entry);
  }

  function inject(lane: number, entry: number, now: number): void {
    flitsInjected[link[lane]]++;
    carry(lane, entry, now);
  }

  function eject(now: number): void {
    const { data } = entries;
    const { length } = ejecting;
    let kept = 0;
    let count = 0;
    for (let at = 0; at < length; at++) {
      const lane = ejectingLanes[at];
      const entry = first[lane];
      let hasFlit = +(data[entry + Entry.Arrived] !== data[entry + Entry.Sent]);
      if (asks && hasFlit) hasFlit = +mayEject(lane, now);
      ejectingLanes[kept] = whole[count] = lane;
      kept += isListed[lane] = +(entry !== NO_ENTRY);
      used[lane] -= hasFlit;
      count += hasFlit & +((data[entry + Entry.Sent] += hasFlit) === data[entry + Entry.Flits]);
    }
    ejecting.length = kept;
    for (let at = 0; at < count; at++) {
      const lane = whole[at];
      const packet = front[lane];
      lanes.dequeue(lane);
      terminals.arrive(packet, now);
    }
  }

  return {
    join,
    carry,
    inject,
    flitsInjected,
    open(lane, entry, now) {
      const flits = entries.data[entry + Entry.Flits];
      join(lane, entry, now);
      if (!loadsAtOnce) return flits;
      for (let flit = 1; flit < flits; flit++) inject(lane, entry, now);
      return 1;
    },
    lose: arrive,
    refuse(entry) {
      const { data } = entries;
      data[entry + Entry.Lane] = NO_LANE;
      if (data[entry + Entry.Arrived] === data[entry + Entry.Flits]) lost.push(entry);
    },
    begin() {
      lost.length = 0;
    },
    deliver(now) {
      if (hasDelays) {
        const end = flitsDue.take(now);
        for (let at = flitsDue.start; at < end; at++) arrive(flitsDue.items[at]);
      }
      eject(now);
      for (let at = 0; at < lost.length; at++) {
        const packet = entries.data[lost.items[at] + Entry.Packet];
        entries.release(lost.items[at]);
        terminals.drop(packet, now);
      }
    },
  };
}
