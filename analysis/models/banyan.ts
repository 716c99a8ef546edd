/** Recognises a banyan of 2 × 2 switches from its graph: stages, with one path from each terminal to each. */
import { type Graph, NO_PEER, terminalPeer } from "../../topology/index.js";

export interface Banyan {
  /** The routers of each stage. */
  readonly stages: readonly (readonly number[])[];
  /** Two for each router: the inputs that it has, and the inputs or terminals that its outputs feed. */
  readonly inputs: readonly (readonly number[])[];
  readonly peers: readonly (readonly number[])[];
  /** Routers of one shape lead to the same two terminals, or to routers of the same two shapes. */
  readonly shapes: Int32Array;
}

/** Returns the reason if the graph is not such a banyan. */
export function recogniseBanyan(graph: Graph): Banyan | string {
  const { routers, terminals, firstInput, firstOutput, inputPeer, outputPeer, inputRouter } = graph;
  const depth = Math.log2(terminals);
  if (!Number.isInteger(depth) || routers !== (depth * terminals) / 2)
    return "it needs a banyan of 2 × 2 switches, which has n stages for 2^n terminals";
  const connected = (first: Int32Array, peer: Int32Array): number[][] =>
    Array.from({ length: routers }, (_, router) => {
      const ports: number[] = [];
      for (let port = first[router]; port < first[router + 1]; port++)
        if (peer[port] !== NO_PEER) ports.push(port);
      return ports;
    });
  const inputs = connected(firstInput, inputPeer);
  const peers = connected(firstOutput, outputPeer).map((own) => own.map((at) => outputPeer[at]));
  if (inputs.some((own, router) => own.length !== 2 || peers[router].length !== 2))
    return "it needs every router to have two inputs and two outputs";

  const lacking = "it needs a banyan, whose stages give one path from each terminal to each";
  if (graph.firstInjection.some((first, terminal) => first !== terminal)) return lacking;
  const stages: number[][] = [];
  let lines = [...graph.injections];
  while (stages.length < depth) {
    if (lines.some((line) => line < 0)) return lacking;
    const stage = [...new Set(lines.map((input) => inputRouter[input]))];
    if (2 * stage.length !== terminals) return lacking;
    stages.push(stage);
    lines = stage.flatMap((router) => peers[router]);
  }
  if (lines.some((line) => line >= 0)) return lacking;

  const shapes = new Int32Array(routers);
  const known = new Map<string, number>();
  for (const router of stages.flat().reverse()) {
    const [a, b] = peers[router].map((peer) => (peer < 0 ? peer : shapes[inputRouter[peer]]));
    const key = `${Math.min(a, b)} ${Math.max(a, b)}`;
    shapes[router] = known.get(key) ?? known.size;
    known.set(key, shapes[router]);
  }
  // There are as many paths from a router of stage 0 as terminals, so it is enough that none ends where another did.
  const reachedBy = new Int32Array(terminals).fill(-1);
  const isOnePathEach = (router: number, first: number): boolean =>
    peers[router].every((peer) => {
      if (peer >= 0) return isOnePathEach(inputRouter[peer], first);
      const isNew = reachedBy[terminalPeer(peer)] !== first;
      reachedBy[terminalPeer(peer)] = first;
      return isNew;
    });
  const oneOfEachShape = new Map(stages[0].map((router) => [shapes[router], router]));
  return [...oneOfEachShape.values()].every((router) => isOnePathEach(router, router))
    ? { stages, inputs, peers, shapes }
    : lacking;
}
