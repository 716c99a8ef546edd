/** The bandwidth of a Hybrid MIN under a window of 1, as its paper estimates it. */
import type { Model } from "./model.js";
import { lackedSettings } from "./requirements.js";

/** Requests per cycle that reach each terminal. */
export function hybridBandwidth(n: number, locality: number, load: number): number {
  const passed = (rate: number): number => rate * (1 - rate / 4);
  const apart = 2 * locality * (1 - locality);
  const shortcuts: number[] = [];
  let rate = load;
  for (let stage = 0; stage < n - 1; stage++) {
    shortcuts.unshift(passed(rate) * (apart + locality ** 2 / 2));
    rate = passed(rate) * (apart + (1 - locality) ** 2 / 2);
  }
  return shortcuts.reduce((above, shortcut) => passed(Math.max(above, shortcut)), rate);
}

export const hybridBandwidthModel: Model = {
  name: "hybrid-min-bandwidth",
  summary: "The published bandwidth of an unbuffered Hybrid MIN under a window of 1",
  source: 'Choi and Kim, "Cost-effective multistage interconnection network for NUMA model system"',
  assumptions: [
    "Packets are one flit long, the loser of a conflict is dropped, and none takes the detour.",
    "Every merging switch sends the same share of its requests to its shortcut, and a spreading switch has the busier of its inputs on both.",
    "It is the paper's formula, and is rough: at full load it is from a third too low to a quarter too high, and gives 0.34 where the truth is 0.5 at a locality of 1. It loses packets even at the lightest load.",
  ],
  fit({ topology, settings, traffic: { pattern, window, locality } }) {
    if (topology.id !== "hybrid-min") return "it needs the network hybrid-min";
    if (pattern !== "window" || window !== 1 || typeof locality !== "number")
      return "it needs --traffic window:window=1";
    const lacked =
      lackedSettings(settings, { queues: "none" }) ??
      lackedSettings(settings, { flowControl: "drop", packetFlits: 1 });
    if (lacked) return lacked;
    if (settings.outages) return "it needs a network with no faults";
    return (load) => {
      const acceptedLoad = hybridBandwidth(topology.params.n, locality, load);
      const droppedFraction = load > 0 ? 1 - acceptedLoad / load : 0;
      return { acceptedLoad, meanLatency: null, droppedFraction };
    };
  },
};
