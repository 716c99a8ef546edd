/** Firmware written for a topology's graph, not yet assembled or proven. */
import { type SynthMethod, type Synthesis, synthesise } from "../../../analysis/index.js";
import { inField } from "../../../support/index.js";
import { GRAPH_ID, type Graph, type Topology } from "../../../topology/index.js";

export const SYNTHESISED = "synthesised.rasm";
/** An object for each arc, and the lists and maps of its routers. */
export const SYNTHESIS_BYTES_PER_PORT = 1200;

export interface SynthesisRequest {
  readonly method?: SynthMethod;
  /** The virtual channels that there are, if that is known. The default method then keeps within them. */
  readonly vcs?: number;
  /** The part of the topology's graph to route on, with the same numbers; all of it by default. */
  readonly graph?: Graph;
  /** The graph's file, by its path from where the program will be, for `.topology`. */
  readonly graphFile?: string;
}

export function synthesisFor(topology: Topology, request: SynthesisRequest = {}): Synthesis {
  const { method, vcs, graph = topology.graph, graphFile = GRAPH_ID } = request;
  // A path that the directive would misread is left out, and the network must then be given.
  const path = /^\s|[;"\p{Cc}\u2028\u2029]|\/\//u.test(graphFile) ? GRAPH_ID : graphFile;
  return inField(["network"], () =>
    synthesise(graph, {
      method,
      classes: vcs,
      names: topology.routerNames,
      topology: topology.id === GRAPH_ID ? path : topology.name,
    }),
  );
}
