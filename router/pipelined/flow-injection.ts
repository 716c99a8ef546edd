/**
 * The sending side of the terminals' links, where each flow has a queue of its own. In each cycle a link takes one flit, from the most
 * urgent of the packets that can send one. Equals take turns, so their flits interleave, each packet in its own lane.
 */
import { RandomStreams } from "../../support/index.js";
import type { Terminals } from "../core.js";
import { NO_LANE, createAwakeInputs } from "../lane-list.js";
import { NO_PACKET, Packet, priorityOf } from "../packets.js";
import type { Datapath } from "./datapath.js";
import { type InjectionStage, createSendStep } from "./injection-stage.js";

/** Where routers prefer the older packet, so do terminals. This is the field that tells its age. */
const AGES: Readonly<Partial<Record<string, Packet>>> = {
  age: Packet.Created,
  "front-age": Packet.AtFront,
};

export function createFlowInjection(
  datapath: Datapath,
  terminals: Terminals,
  flows: number,
): InjectionStage {
  const { arena, graph, options, vcs, packets, credits } = datapath;
  const { holdSwitch, randomInjectionVc: isRandom, bidPriority = "", seed } = options;
  const age = AGES[bidPriority];
  const inputs = graph.inputPeer.length;
  const random = new RandomStreams(arena, seed, "injection", isRandom ? inputs : 0);
  const [pending, lastFlow, flitsInjected] = [0, 1, 2].map(() => arena.ints(inputs));
  // These are by queue, which is `input × flows + flow`. A packet has no flits left until its head is sent.
  const [fronts, flitsLeft, hasChosen] = [0, 1, 2].map(() => arena.ints(inputs * flows));
  const currentVc = arena.ints(inputs * flows).fill(vcs - 1);
  const isHeld = arena.octets(inputs * vcs);
  const { awake, isAwake, wake } = createAwakeInputs(arena, graph);

  const urgencyOf = (packet: number): number =>
    age === undefined ? priorityOf(packets.data, packet) : -packets.data[packet + age];

  /** The lane that could take the queue's next flit now. As in BookSim2, a head keeps to the first lane that it finds open. */
  function openLane(input: number, queue: number): number {
    const first = input * vcs;
    const own = first + currentVc[queue];
    if (flitsLeft[queue] > 0) return credits[own] > 0 ? own : NO_LANE;
    const needed = Math.max(1, datapath.creditsNeeded(fronts[queue]));
    const isOpen = (lane: number): boolean => isHeld[lane] === 0 && credits[lane] >= needed;
    if (hasChosen[queue]) return isOpen(own) ? own : NO_LANE;
    const last = isRandom ? random.below(input, vcs) : currentVc[queue];
    for (let tried = 1; tried <= (isRandom ? 1 : vcs); tried++) {
      const vc = (last + tried) % vcs;
      if (!isOpen(first + vc)) continue;
      currentVc[queue] = vc;
      hasChosen[queue] = 1;
      return first + vc;
    }
    return NO_LANE;
  }

  function sendFlit(input: number, queue: number, lane: number, now: number): void {
    const packet = fronts[queue];
    if (flitsLeft[queue] === 0) {
      datapath.enqueue(lane, packet);
      packets.data[packet + Packet.Injected] = now;
      flitsLeft[queue] = packets.data[packet + Packet.Flits];
      hasChosen[queue] = 0;
    }
    isHeld[lane] = Number(--flitsLeft[queue] > 0);
    if (flitsLeft[queue] === 0) fronts[queue] = NO_PACKET;
    lastFlow[input] = queue % flows;
    credits[lane]--;
    flitsInjected[input]++;
  }

  /** The lane that takes a flit. Sends the input to sleep if no flow has a packet. */
  function serve(input: number, now: number): number {
    const keepsTurn = holdSwitch && flitsLeft[input * flows + lastFlow[input]] > 0;
    let [best, bestLane, bestUrgency] = [0, NO_LANE, -Infinity];
    isAwake[input] = 0;
    for (let turn = 0; turn < flows; turn++) {
      const flow = (lastFlow[input] + turn + Number(!keepsTurn)) % flows;
      const queue = input * flows + flow;
      fronts[queue] ||= terminals.nextOfFlow?.(input, flow, now) ?? NO_PACKET;
      if (fronts[queue] === NO_PACKET) continue;
      isAwake[input] = 1;
      const urgency = urgencyOf(fronts[queue]);
      const lane = urgency > bestUrgency ? openLane(input, queue) : NO_LANE;
      if (lane !== NO_LANE) [best, bestLane, bestUrgency] = [queue, lane, urgency];
    }
    if (bestLane !== NO_LANE) sendFlit(input, best, bestLane, now);
    if (isAwake[input] === 0) terminals.rest?.(input, now);
    pending[input] = NO_PACKET;
    for (let queue = input * flows; queue < (input + 1) * flows; queue++)
      if (flitsLeft[queue] === 0) pending[input] ||= fronts[queue];
    return bestLane;
  }

  return {
    pending,
    allPending: (input) =>
      [...fronts.subarray(input * flows, (input + 1) * flows)].filter(
        (packet, flow) => packet !== NO_PACKET && flitsLeft[input * flows + flow] === 0,
      ),
    flitsInjected,
    awake,
    wake,
    replyInjection: { unsent: () => 0, blockers: () => [] },
    send: createSendStep(datapath, { awake, isAwake }, serve),
  };
}
