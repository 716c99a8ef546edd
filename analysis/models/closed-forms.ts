/** The models that know their networks by name, and so take no longer for a large one. */
import { NO_PEER } from "../../topology/index.js";
import { type Passage, banyanPassage, fatTreePassage, routerPassage } from "./chains.js";
import type { Model, Modelled } from "./model.js";
import {
  ONE_ROUTER,
  SHIN,
  hasOwnProgram,
  nothingFailed,
  outputDepths,
  plainSwitches,
  unmet,
} from "./requirements.js";

const BANYANS = ["baseline", "delta", "fly", "generalized-cube", "omega"];
const FAT_TREE = "generalized-fat-tree";
const NO_QUEUES_UP = "no queues on the way up, as with --buffer-depths 'port < a ? 4 : 0'";

type Chain = (load: number) => Passage;

const isBanyan = ({ topology: { id } }: Modelled): boolean =>
  BANYANS.includes(id) || ONE_ROUTER.includes(id);

function banyanChain({ topology: { params }, traffic }: Modelled, depth: number): Chain {
  const { k, n = 1 } = params;
  return traffic.pattern === "uniform"
    ? (load) => banyanPassage(k, n, depth, load)
    : (load) => routerPassage(Array<number>(k - 1).fill(load / (k - 1)), depth);
}

function commonNeeds(subject: Modelled): [boolean, string][] {
  const { settings, topology, traffic } = subject;
  const atOutputs = settings.queues === "none" || settings.queues === "output";
  const isTree = topology.id === FAT_TREE;
  const [pattern, isKnown] = [isTree ? "uniform-others" : "uniform", isTree || isBanyan(subject)];
  const leavesSelfOut = traffic.pattern === "uniform-others" && ONE_ROUTER.includes(topology.id);
  return [
    [!atOutputs || settings.flowControl === "drop", "--flow-control drop"],
    [traffic.pattern === pattern || leavesSelfOut, `--traffic ${pattern}`],
    [!isKnown || hasOwnProgram(subject), "the network's own program"],
    nothingFailed(subject),
    ...plainSwitches(subject),
  ];
}

function estimates({ settings }: Modelled, chain: Chain): ReturnType<Model["fit"]> {
  return (load) => {
    const { survival, delay, switches } = chain(load);
    const slower =
      switches * Number(settings.routingDelay) + (switches - 1) * (settings.linkLatency - 1);
    return {
      acceptedLoad: load * survival,
      meanLatency: delay + slower,
      droppedFraction: 1 - survival,
    };
  };
}

export const patelModel: Model = {
  name: "patel",
  summary: "The recurrence for a banyan with no buffers",
  source: 'Patel, "Performance of Processor-Memory Interconnections for Multiprocessors"',
  assumptions: [
    "Of the packets that want one output, one passes and the rest are lost for good. With one path for each pair, this is exact.",
  ],
  fit(subject) {
    const { queues, bufferFlits, depthAt } = subject.settings;
    const isUnbuffered =
      queues === "none" || (queues === "output" && bufferFlits === 0 && !depthAt);
    const need = unmet(
      [isBanyan(subject), "a banyan, such as omega or crossbar"],
      [isUnbuffered, "--queues none"],
      ...commonNeeds(subject),
    );
    return need ?? estimates(subject, banyanChain(subject, 0));
  },
};

/** The depth that all queues share, if any. In a fat tree, outputs up must have no queue. */
function findCommonDepth(subject: Modelled): number | undefined {
  const { settings, topology } = subject;
  const down = topology.id === FAT_TREE ? topology.params.a : Infinity;
  if (!settings.depthAt && down === Infinity) return settings.bufferFlits;
  const { outputRouter, outputPeer, firstOutput } = topology.graph;
  const depths = outputDepths(subject);
  const isAsWanted = (depth: number, output: number): boolean =>
    outputPeer[output] === NO_PEER ||
    depth === (output - firstOutput[outputRouter[output]] < down ? depths[0] : 0);
  return depths.every(isAsWanted) ? depths[0] : undefined;
}

export const switchChainModel: Model = {
  name: "switch-chain",
  summary: "One output's queue, chained through a banyan or a fat tree",
  source: SHIN,
  assumptions: [
    "Each input brings a packet independently of other inputs and of other cycles. Queues send packets in runs, so after the first stage the real loss and latency are somewhat higher.",
    "A packet's chance of being lost at an output is the same from every input.",
  ],
  fit(subject) {
    const { settings, topology } = subject;
    const isTree = topology.id === FAT_TREE;
    const atOutputs = settings.queues === "output" || (isTree && settings.queues === "none");
    const depth = atOutputs ? findCommonDepth(subject) : undefined;
    const need = unmet(
      [isTree || isBanyan(subject), `a banyan, such as omega or crossbar, or ${FAT_TREE}`],
      [atOutputs, "--queues output"],
      isTree
        ? [depth !== undefined, NO_QUEUES_UP]
        : [!atOutputs || depth !== undefined, "one depth for all queues"],
      [!isTree || settings.selection === "random", "--selection random"],
      ...commonNeeds(subject),
    );
    if (need !== undefined || depth === undefined) return String(need);
    return estimates(
      subject,
      isTree ? (load) => fatTreePassage(topology.params, depth, load) : banyanChain(subject, depth),
    );
  },
};
