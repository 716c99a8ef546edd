/**
 * Settles which flits move in a cycle. In each round, every lane bids against the state that the last round left,
 * and then the winners move. Losers bid again, as does a lane beyond whose router a slot has emptied. So moves are
 * settled downstream first, on any graph, and the order in which lanes are visited changes nothing.
 */
import type { Arbiter } from "../arbiters/arbiter.js";
import type { Step } from "../cycle-loop.js";
import { flowStates } from "../statechart.js";
import { NO_RESOURCE, createArbitration } from "./arbitration-round.js";
import type { Bids } from "./bids.js";
import { Entry, type Lanes } from "./lanes.js";
import type { Muxes } from "./muxes.js";
import { createStalledLanes } from "./stalled-lanes.js";
import type { Traversal } from "./traversal.js";

export function createRounds(
  lanes: Lanes,
  { bidders, stalled, wantedOutput, wantedMux, bidHeads, bidBodies }: Bids,
  { grant, send }: Traversal,
  muxes: Muxes | undefined,
  arbiter: Arbiter,
): Step {
  const { graph, options, kind, vcs, neverStalls, entries, first, state, heads, bodies } = lanes;
  const { firstOffer } = lanes.candidates;
  const { forwarding } = flowStates();
  const recalls = options.flowControl === "back-pressure" && options.slotReuse === "same-cycle";
  const hasMuxes = muxes !== undefined;
  /** Nothing competes with the rest of a packet whose head has gone. */
  const bodiesFlow = vcs === 1 && !hasMuxes;
  /** An output passes one flit, so only a head with other candidates has anything to bid for again. */
  const lossIsFinal = kind.side === "input" && !hasMuxes;
  const freeAt = muxes?.freeAt ?? new Int32Array();
  const resources = graph.outputPeer.length + graph.inputPeer.length;
  const { granted } = arbiter;
  const again = lanes.newList();
  const pickWinners = createArbitration(arbiter, resources, bidders, again);
  const stalls = createStalledLanes(lanes, { stalled, moving: bidders, again });
  const [bidderLanes, againLanes] = [bidders.items, again.items];
  const [headLanes, bodyLanes] = [heads.items, bodies.items];

  /** Where nothing stalls, a head takes the multiplexer for its whole packet. */
  function reserveMux(lane: number, now: number): void {
    const mux = wantedMux[lane];
    if (granted) granted(lane, mux);
    freeAt[mux] = now + (neverStalls ? entries.data[first[lane] + Entry.Flits] : 1);
  }

  function arbitrate(now: number): void {
    const before = again.length;
    if (hasMuxes) pickWinners(wantedMux);
    pickWinners(wantedOutput);
    if (lossIsFinal) {
      let kept = before;
      for (let at = before; at < again.length; at++)
        kept += +(firstOffer[(againLanes[kept] = againLanes[at])] !== 0);
      again.length = kept;
    }
    if (!hasMuxes && !granted) return;
    for (let at = 0; at < bidders.length; at++) {
      const lane = bidderLanes[at];
      if (hasMuxes && wantedMux[lane] !== NO_RESOURCE) reserveMux(lane, now);
      if (granted && wantedOutput[lane] !== NO_RESOURCE) granted(lane, wantedOutput[lane]);
    }
  }

  function grantHeads(now: number): void {
    let count = 0;
    for (let at = 0; at < bidders.length; at++)
      count += +(state[(headLanes[count] = bidderLanes[at])] !== forwarding);
    for (let at = 0; at < count; at++) grant(headLanes[at], now);
  }

  function move(now: number): void {
    if (recalls) {
      stalls.add();
      stalls.recall();
    }
    send(bidders, now);
    bidders.length = stalled.length = 0;
  }

  function sortAgain(): void {
    let headCount = 0;
    let bodyCount = 0;
    for (let at = 0; at < again.length; at++) {
      const lane = (headLanes[headCount] = bodyLanes[bodyCount] = againLanes[at]);
      const isBody = +(state[lane] === forwarding);
      bodyCount += isBody;
      headCount += 1 - isBody;
    }
    heads.length = headCount;
    bodies.length = bodyCount;
  }

  // Called from a list, each step is compiled once, by itself and with its own constants.
  const steps = [
    ...(bodiesFlow ? [bidBodies, move] : [bidBodies]),
    ...[bidHeads, arbitrate, grantHeads, move, sortAgain],
  ];
  return (now) => {
    while (heads.length + bodies.length > 0) {
      bidders.length = stalled.length = again.length = 0;
      for (let at = 0; at < steps.length; at++) steps[at](now);
    }
    if (recalls) stalls.clear();
  };
}
