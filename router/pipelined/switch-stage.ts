/**
 * Switch allocation and traversal: each input sends, and each output takes, one flit a cycle. The
 * loops sort lanes into lists by arithmetic, since a branch on each would often be mispredicted.
 */
import { busArbiter } from "../allocators/bus.js";
import { ALLOCATORS } from "../allocators/catalogue.js";
import { flowTable } from "../statechart.js";
import { type Fabric, NO_LANE, type Step } from "./fabric.js";

export interface SwitchStage {
  readonly flitsSent: Int32Array;
  readonly allocation: readonly Step[];
  /** Sends a flit from each lane that has won. */
  readonly traverse: Step;
}

export function createSwitchStage(fabric: Fabric): SwitchStage {
  const { arena, graph, options, firstEjection, flitsDue, creditsDue, sending, ready } = fabric;
  const { link, credits, holder, flits, state, left, output, target } = fabric;
  const [sendingLanes, readyLanes] = [sending.items, ready.items];
  const [inputs, outputs] = [graph.inputPeer.length, graph.outputPeer.length];
  const onTail = flowTable().on("TAIL");
  const forwarding = flowTable().state("forwarding");
  const flitsSent = arena.ints(outputs);
  const requests = { items: new Int32Array(fabric.lanes + 1), length: 0 };
  const bidders = requests.items;
  const [targets, tails, ejected] = [
    new Int32Array(inputs + 1),
    new Int32Array(inputs + 1),
    new Int32Array(inputs + 1),
  ];
  const { steps } = ALLOCATORS[options.switchAllocator].forSwitch({
    requests,
    arena,
    inputOf: link,
    outputOf: output,
    inputs,
    outputs,
    iterations: options.allocatorIterations,
  });

  const buses =
    options.sharedBus === "none"
      ? []
      : [busArbiter({ arena, requests, inputOf: link }, graph, options.sharedBus)];

  /** A request is the number of its lane. Lanes whose tail has gone leave the list here. */
  function bid(): void {
    const { length } = sending;
    let kept = 0;
    let count = 0;
    for (let at = 0; at < length; at++) {
      const lane = sendingLanes[at];
      const isForwarding = +(state[lane] === forwarding);
      sendingLanes[kept] = bidders[count] = lane;
      kept += isForwarding;
      count += isForwarding & +(flits[lane] > 0) & +(credits[target[lane]] > 0);
    }
    sending.length = kept;
    requests.length = count;
  }

  function release(count: number): void {
    for (let at = 0; at < count; at++) {
      const lane = tails[at];
      holder[target[lane]] = NO_LANE;
      state[lane] = onTail[state[lane]];
      if (fabric.dequeue(lane)) readyLanes[ready.length++] = lane;
    }
  }

  function traverse(now: number): void {
    const winners = requests.length;
    let tailCount = 0;
    let ejectedCount = 0;
    for (let at = 0; at < winners; at++) {
      const lane = bidders[at];
      const other = target[lane];
      const rest = --left[lane];
      flitsSent[output[lane]]++;
      credits[other]--;
      flits[lane]--;
      targets[at] = ejected[ejectedCount] = other;
      ejectedCount += +(other >= firstEjection);
      tails[tailCount] = lane;
      tailCount += +(rest === 0);
    }
    fabric.schedule(flitsDue, now, 2, 1, targets, winners);
    fabric.schedule(creditsDue, now, 1 + options.creditDelay, 1, bidders, winners);
    // A terminal takes each flit as it comes, so its credit's return is known now.
    fabric.schedule(creditsDue, now, 3 + options.creditDelay, 2, ejected, ejectedCount);
    release(tailCount);
  }

  return { flitsSent, allocation: [bid, ...buses, ...steps], traverse };
}
