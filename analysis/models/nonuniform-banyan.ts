/** Each output's throughput, and the delay, of a banyan that has a buffer of one packet at each input. */
import type { Shares } from "../../network/index.js";
import { sum } from "../../support/index.js";
import { listBuffers } from "./banyan-buffers.js";
import { recogniseBanyan } from "./banyan.js";
import { steadyState } from "./blocking-chain.js";
import type { Model } from "./model.js";
import { lackedSettings } from "./requirements.js";

/** The settings that give the switches which the model describes. */
export const SINGLE_BUFFERS = { queues: "input", bufferFlits: 1, sourceQueue: "discard" } as const;

/** The slotted core's defaults that it also needs. */
const PLAIN = {
  packetFlits: 1,
  flowControl: "back-pressure",
  slotReuse: "same-cycle",
  arbiter: "random",
  matching: "rounds",
  linkLatency: 1,
  routingDelay: 0,
  sharedBus: "none",
} as const;

/** Beyond this, only a sample of the sources is compared. A pattern that depends on the source shows it in a few. */
const MOST_COMPARISONS = 2 ** 24;

/** The distribution of destinations, if all sources have the same one. */
function commonDistribution(shares: Shares, terminals: number): number[] | undefined {
  const step = Math.ceil(terminals ** 2 / MOST_COMPARISONS) | 1;
  const probabilities: number[] = [];
  for (let destination = 0; destination < terminals; destination++) {
    const share = shares(0, destination);
    for (let source = step; source < terminals; source += step)
      if (Math.abs(shares(source, destination) - share) > 1e-9 * share) return undefined;
    probabilities.push(share);
  }
  return probabilities;
}

export const nonuniformBanyanModel: Model = {
  name: "nonuniform-banyan",
  summary: "A Markov chain for each buffer of a banyan, under any one distribution of destinations",
  source:
    'Mun, "Performance evaluation of multistage interconnection networks under nonuniform traffic pattern"',
  assumptions: [
    "Each input of a 2 × 2 switch holds one packet of one flit, a fair coin settles conflicts, and a source discards what its input refuses.",
    "A blocked packet goes on wanting the same output. Otherwise buffers are taken to be independent.",
    "At saturation it is approximate: under uniform traffic it is 10% too high for 64 terminals, and gives 2/3 for a lone switch, where the truth is 3/4.",
    "It lets a saturated output carry only about 0.75 to 0.8 packets a cycle, so under a strong hot spot it is a quarter too low, and for a lone switch far worse.",
  ],
  fit({ topology: { graph, terminals }, settings, shares }) {
    const banyan = recogniseBanyan(graph);
    if (typeof banyan === "string") return banyan;
    const lacked = lackedSettings(settings, SINGLE_BUFFERS) ?? lackedSettings(settings, PLAIN);
    if (lacked) return lacked;
    if (settings.depthAt) return "it needs buffers of one depth; leave out --buffer-depths";
    if (settings.outages) return "it needs a network with no faults";
    if ([graph.inputLatency, graph.outputLatency].some((all) => all.some((cycles) => cycles > 1)))
      return "it needs links of one cycle";
    const probabilities = commonDistribution(shares, terminals);
    if (!probabilities)
      return "it needs traffic in which all sources share one distribution, such as uniform, hot-spot or distribution";
    const buffers = listBuffers(banyan, graph, probabilities);
    return (load) => {
      const { throughputs, delay } = steadyState(buffers, load);
      const acceptedLoad = sum(throughputs) / terminals;
      return {
        acceptedLoad,
        meanLatency: delay,
        droppedFraction: load > 0 ? Math.max(0, 1 - acceptedLoad / load) : 0,
        byDestination: throughputs,
      };
    };
  },
};
