/**
 * Wormhole queues with a few slots for whole packets, which only a packet that has one candidate may take. It then
 * frees the links behind it even when it is blocked. An input stays first in and first out. See Jang, "Performance
 * Evaluation of Bidirectional MIN Using Hierarchical Buffering Scheme on Non-Uniform Traffic Under HWCR".
 */
import { NO_PEER } from "../../topology/index.js";
import { Entry, type Lanes, NO_ENTRY } from "../slotted/lanes.js";
import { flowStates } from "../statechart.js";
import type { QueueKind, QueueSteps, CoreServices, Queues } from "./queues.js";

/** The values of an entry's `Mark`. Parked entries come first in their lane. */
enum Mark {
  Unknown,
  HasChoice,
  HasOneWay,
  Parked,
}

function create(lanes: Lanes): Queues {
  const { arena, graph, options, entries, active } = lanes;
  const { link, first, used, state, depths, delays } = lanes;
  const { parkingAt = () => 0, packetFlits } = options;
  const reusesAtOnce = options.slotReuse === "same-cycle";
  const { awaitingOutput } = flowStates();
  const slots = graph.inputRouter.map((router, input) =>
    graph.inputPeer[input] === NO_PEER ? 0 : parkingAt(router, input - graph.firstInput[router]),
  );
  /** Each lane's parked flits, as the cycle's moves began. */
  const parkedBefore = arena.ints(lanes.count);

  function parkedFlits(lane: number): number {
    const { data } = entries;
    let flits = 0;
    for (let entry = first[lane]; isParked(entry); entry = data[entry + Entry.Next])
      flits += data[entry + Entry.Arrived] - data[entry + Entry.Sent];
    return flits;
  }

  function isParked(entry: number): boolean {
    return (entries.data[entry + Entry.Mark] as Mark) === Mark.Parked;
  }

  function steps({ hasCome, routeAhead }: CoreServices): QueueSteps {
    /** Only the front is routed in the usual way, and it is seen here before it is granted anything. */
    function chooseMark(lane: number, entry: number, now: number): Mark {
      const isFront = entry === first[lane];
      const isRouted = isFront
        ? state[lane] === awaitingOutput
        : hasCome(entry) && routeAhead(lane, entry, now);
      if (!isRouted) return Mark.Unknown;
      const offers = isFront
        ? lanes.candidates.firstOffer[lane]
        : entries.data[entry + Entry.FirstOffer];
      return offers === 0 ? Mark.HasOneWay : Mark.HasChoice;
    }

    function park(lane: number, now: number): void {
      const { data } = entries;
      let free = slots[link[lane]];
      for (let entry = first[lane]; entry !== NO_ENTRY && free-- > 0;) {
        const mark: Mark = (data[entry + Entry.Mark] ||= chooseMark(lane, entry, now));
        if (mark < Mark.HasOneWay) return;
        data[entry + Entry.Mark] = Mark.Parked;
        entry = data[entry + Entry.Next];
      }
    }

    return {
      beforeBids(now) {
        for (let at = 0; at < active.length; at++) {
          const lane = active.items[at];
          park(lane, now);
          if (!reusesAtOnce) parkedBefore[lane] = parkedFlits(lane);
        }
      },
      // A lane that has emptied is not looked at again.
      beforeRouting() {
        if (!reusesAtOnce)
          for (let at = 0; at < active.length; at++) parkedBefore[active.items[at]] = 0;
      },
    };
  }

  return {
    isFlitByFlit: true,
    hasRoom: (lane) =>
      used[lane] - (reusesAtOnce ? parkedFlits(lane) : parkedBefore[lane]) <
      depths[link[lane]] + delays[link[lane]],
    shownDepth: (lane) => depths[link[lane]] + slots[link[lane]] * packetFlits,
    steps,
  };
}

export const parkingQueues: QueueKind = {
  side: "input",
  hasBuffers: true,
  needsWormhole: true,
  keepsDecisions: true,
  flowControls: ["back-pressure"],
  create,
};
