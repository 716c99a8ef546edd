import type { Blueprint } from "./definition.js";
import type { GraphBuilder } from "./graph.js";

interface DirectNetwork extends Omit<Blueprint, "terminals" | "wire"> {
  /** The terminal's port, which is a router's first or last. `ports` lists only the others. */
  readonly local: number;
  /** Adds one router's share of the channels. */
  readonly wireRouter: (graph: GraphBuilder, router: number) => void;
}

/** A network in which router `r` has terminal `r`. */
export function directNetwork({ local, wireRouter, ports, ...parts }: DirectNetwork): Blueprint {
  const terminalPort = [local, "the terminal (local)"] as const;
  return {
    ...parts,
    terminals: parts.routers,
    ports: local === 0 ? [terminalPort, ...ports] : [...ports, terminalPort],
    wire(graph) {
      for (let router = 0; router < parts.routers; router++) {
        graph.attach(router, [router, local]);
        wireRouter(graph, router);
      }
    },
  };
}
