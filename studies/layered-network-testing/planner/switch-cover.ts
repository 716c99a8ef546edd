/**
 * Step 1: every switch once, in as many configurations as the greatest degree. Each round is a circulation
 * that must pass through every net with the most switches left, so each lowers that number by one.
 */
import type { Progress } from "../../../analysis/index.js";
import { Flow } from "./flow.js";
import type { Configuration, LayeredNetwork, NetPair } from "./network.js";

/** The switches that one round closes. */
function circulate(network: LayeredNetwork, left: readonly NetPair[], isDue: boolean[]): NetPair[] {
  const { nets } = network;
  const [entry, exit] = [(net: number) => 2 * net, (net: number) => 2 * net + 1];
  const [source, sink, supply, demand] = [0, 1, 2, 3].map((at) => 2 * nets.length + at);
  const flow = new Flow(demand + 1);
  flow.arc(sink, source, nets.length);
  for (const net of nets) {
    if (network.isInput(net)) flow.arc(source, entry(net));
    if (network.isOutput(net)) flow.arc(exit(net), sink);
    if (isDue[net]) {
      flow.arc(supply, exit(net));
      flow.arc(entry(net), demand);
    } else flow.arc(entry(net), exit(net));
  }
  const arcs = left.map(([from, to]) => flow.arc(exit(from), entry(to)));
  flow.maximise(supply, demand);
  return left.filter((_, at) => flow.carried(arcs[at]) > 0);
}

export function* coverSwitches(network: LayeredNetwork): Generator<Progress, Configuration[]> {
  const degrees = network.nets.map((net) => network.degreeOf(net));
  const configurations: Configuration[] = [];
  let left = network.switches;
  for (let most = network.degree; most > 0; most--) {
    yield { stage: "covering switches", done: configurations.length, total: network.degree };
    const isDue = degrees.map((degree) => degree === most);
    const next = new Map(circulate(network, left, isDue));
    const paths = network.nets
      .filter((net) => network.isInput(net) && next.has(net))
      .map((input) => {
        const path = [input];
        for (let net = next.get(input); net !== undefined; net = next.get(net)) path.push(net);
        return path;
      });
    for (const net of paths.flat()) degrees[net]--;
    left = left.filter(([from, to]) => next.get(from) !== to);
    configurations.push(paths);
  }
  return configurations;
}
