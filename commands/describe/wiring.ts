/** What each port of each router is joined to. */
import { NO_PEER, type Topology, terminalPeer } from "../../topology/index.js";

export interface PortWiring {
  readonly port: number;
  /** One of these two is given. */
  readonly router?: number;
  readonly terminal?: number;
  readonly direction: "both" | "out" | "in";
  /** The outgoing channel's, or else the incoming one's; `null` leaves it to the experiment. */
  readonly latency: number | null;
}

export interface RouterWiring {
  readonly name: string;
  readonly ports: readonly PortWiring[];
}

/** In a user's graph, an input and an output of one number face the same neighbour. */
export function describeWiring({ graph, routers, routerNames }: Topology): RouterWiring[] {
  const sides = [
    [graph.firstOutput, graph.outputPeer, graph.outputLatency, graph.inputRouter],
    [graph.firstInput, graph.inputPeer, graph.inputLatency, graph.outputRouter],
  ];
  return Array.from({ length: routers }, (_, router) => {
    const length = Math.max(...sides.map(([first]) => first[router + 1] - first[router]));
    const ports = Array.from({ length }, (_, port): PortWiring => {
      const [out, into] = sides.map(([first, peers, latencies, owners]) => {
        const at = first[router] + port;
        const peer = at < first[router + 1] ? peers[at] : NO_PEER;
        if (peer === NO_PEER) return undefined;
        const end = peer < 0 ? { terminal: terminalPeer(peer) } : { router: owners[peer] };
        return { ...end, latency: latencies[at] || null };
      });
      const direction = out && into ? "both" : out ? "out" : "in";
      return { port, latency: null, ...(out ?? into), direction };
    });
    return { name: routerNames?.[router] ?? String(router), ports };
  });
}
