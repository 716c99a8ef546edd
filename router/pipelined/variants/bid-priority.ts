/** The priority with which a lane bids for a virtual channel and for the switch. It is a rank, so the lowest goes first. */
import type { Step } from "../../cycle-loop.js";
import type { LaneList } from "../../lane-list.js";
import { Packet, priorityOf } from "../../packets.js";
import type { Datapath } from "../datapath.js";
import type { BidPriorityName } from "../options.js";
import { createPacketTable, forEachInjected } from "./packet-table.js";

export interface BidPriority {
  /** The lane must hold a flit. */
  readonly rank: (lane: number) => number;
  /** Before the cycle's flits arrive. */
  readonly beforeArrival?: Step;
  readonly afterInjection?: Step;
  /** For the switch's winners, before they cross. */
  readonly beforeTraversal?: (winners: LaneList) => void;
}

/** All of a packet's flits have one rank. With donation, a lane has the best rank of the packets that have a flit in it. */
function byPacket(datapath: Datapath, rankOf: (packet: number) => number): BidPriority["rank"] {
  const { front, flits, left, packets, options } = datapath;
  if (!options.priorityDonation) return (lane) => rankOf(front[lane]);
  return (lane) => {
    let packet = front[lane];
    let best = rankOf(packet);
    for (let rest = flits[lane] - left[lane]; rest > 0;) {
      packet = packets.data[packet + Packet.Behind];
      rest -= packets.data[packet + Packet.Flits];
      best = Math.min(best, rankOf(packet));
    }
    return best;
  };
}

/**
 * Each flit has a rank of its own. A lane keeps those of its flits in a ring, which its credits bound. `onArrival` gives
 * the rank of a flit that comes from a terminal. If there is an `onward`, that gives a flit's rank in the next router from
 * its rank in this one, and otherwise `onArrival` does there too.
 */
function byFlit(
  datapath: Datapath,
  onArrival: (input: number, now: number) => number,
  onward?: (rank: number) => number,
): BidPriority {
  const { arena, graph, options, depth, firstEjection, link, flits, target, flitsDue } = datapath;
  const ranks = arena.ints(firstEjection * depth);
  const [oldest, counts] = [arena.ints(firstEjection), arena.ints(firstEjection)];
  const place = (lane: number, behind: number): number =>
    lane * depth + ((oldest[lane] + behind) % depth);
  const append = (lane: number, rank: number): void => {
    if (lane < firstEjection) ranks[place(lane, counts[lane]++)] = rank;
  };
  return {
    rank(lane) {
      let best = ranks[place(lane, 0)];
      if (options.priorityDonation)
        for (let at = 1; at < flits[lane]; at++) best = Math.min(best, ranks[place(lane, at)]);
      return best;
    },
    beforeArrival(now) {
      for (const lane of flitsDue.peek(now))
        if (lane < firstEjection && (!onward || graph.inputPeer[link[lane]] < 0))
          append(lane, onArrival(link[lane], now));
    },
    beforeTraversal({ items, length }) {
      for (let at = 0; at < length; at++) {
        const lane = items[at];
        if (onward) append(target[lane], onward(ranks[place(lane, 0)]));
        oldest[lane] = (oldest[lane] + 1) % depth;
        counts[lane]--;
      }
    },
  };
}

/** `awake` lists the inputs whose terminals are sending. */
type Factory = (datapath: Datapath, awake: LaneList) => BidPriority;

const byAge =
  (since: Packet): Factory =>
  (datapath) => ({ rank: byPacket(datapath, (packet) => datapath.packets.data[packet + since]) });

export const BID_PRIORITIES: Readonly<Record<BidPriorityName, Factory>> = {
  packet: (datapath) => ({
    rank: byPacket(datapath, (packet) => -priorityOf(datapath.packets.data, packet)),
  }),
  age: byAge(Packet.Created),
  "front-age": byAge(Packet.AtFront),
  "network-age": (datapath) =>
    byFlit(
      datapath,
      (input, now) => now - datapath.latencies[input],
      (rank) => rank,
    ),
  "local-age": (datapath) => byFlit(datapath, (_, now) => now),
  "hop-count": (datapath) =>
    byFlit(
      datapath,
      () => 0,
      (rank) => rank - 1,
    ),
  "queue-length": ({ flits }) => ({ rank: (lane) => -flits[lane] }),
  sequence(datapath, awake) {
    const numbers = createPacketTable(datapath, 1);
    const sent = datapath.arena.ints(datapath.graph.inputPeer.length);
    return {
      rank: byPacket(datapath, (packet) => numbers.get(packet, 0)),
      afterInjection: forEachInjected(datapath, awake, (input, packet) =>
        numbers.set(packet, 0, sent[input]++),
      ),
    };
  },
};
