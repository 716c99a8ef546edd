/** What a reconfiguration does to the queues at the inputs, between cycles. */
import { consecutive } from "../../support/index.js";
import type { Rewiring } from "../core.js";
import { NO_PACKET } from "../packets.js";
import { flowStates } from "../statechart.js";
import { Entry, type Lanes, NO_ENTRY } from "./lanes.js";
import type { RoutingStep } from "./routing-step.js";

export function createRewiring(lanes: Lanes, { control, isHeld }: RoutingStep): Rewiring {
  const { vcs, entries, depths, delays, first, front, used, state } = lanes;
  const { idle } = flowStates();
  const lanesAt = (input: number): number[] => consecutive(input * vcs, vcs);

  function moveLane(from: number, to: number): void {
    for (const entry of lanes.queue(from)) {
      entries.data[entry + Entry.Lane] = to;
      lanes.enqueue(to, entry);
    }
    used[to] += used[from];
    [first[from], front[from], used[from]] = [NO_ENTRY, NO_PACKET, 0];
  }

  return {
    setDepth(input, flits) {
      depths[input] = flits;
    },
    fits: (input) => lanesAt(input).every((lane) => used[lane] <= depths[input] + delays[input]),
    hold(input) {
      control.holds = true;
      isHeld[input] = 1;
    },
    isHeld: (input) => isHeld[input] !== 0,
    release() {
      control.holds = false;
      isHeld.fill(0);
    },
    isIdle: (input) => lanesAt(input).every((lane) => state[lane] === idle),
    isEmpty: (input) => lanesAt(input).every((lane) => first[lane] === NO_ENTRY),
    move(from, to) {
      for (let vc = 0; vc < vcs; vc++) moveLane(from * vcs + vc, to * vcs + vc);
    },
  };
}
