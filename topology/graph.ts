/**
 * The one graph type. A router has any number of inputs and outputs; a one-way channel joins an
 * output to an input; a terminal has any number of injection and ejection links, at any routers.
 *
 * Inputs are numbered through the whole network, router by router, and so are outputs: port `p`
 * of router `r` is input `firstInput[r] + p`, and output `firstOutput[r] + p`.
 */
import { IntList, LIMITS, checkLimit } from "../support/index.js";

/** The peer of a port that does not exist, such as one off the edge of a mesh. */
export const NO_PEER = -1;

/** A peer below `NO_PEER` is a terminal. This turns either number into the other. */
export function terminalPeer(terminalOrPeer: number): number {
  return -2 - terminalOrPeer;
}

export interface Graph {
  readonly routers: number;
  readonly terminals: number;
  /** Router-to-router channels. */
  readonly channels: number;
  /** Each router's first input and first output, and then the count of all. */
  readonly firstInput: Int32Array;
  readonly firstOutput: Int32Array;
  readonly inputRouter: Int32Array;
  readonly outputRouter: Int32Array;
  /** The output or terminal that feeds each input. */
  readonly inputPeer: Int32Array;
  /** The input or terminal that each output feeds. */
  readonly outputPeer: Int32Array;
  /** The latency of each port's link, in cycles; 0 leaves it to the experiment. */
  readonly inputLatency: Int32Array;
  readonly outputLatency: Int32Array;
  /** Terminal `t` injects at the inputs `injections[firstInjection[t] .. firstInjection[t + 1] − 1]`. */
  readonly firstInjection: Int32Array;
  readonly injections: Int32Array;
  /** A link's output and input at a router need not have one port number. At most one link then joins two routers. */
  readonly hasUnpairedPorts?: boolean;
}

export type RouterPort = readonly [router: number, port: number];

/** Collects connections in any order. A router's ports run up to the highest that is connected. */
export class GraphBuilder {
  /** Five numbers each: router and port from, router and port to, latency. */
  private readonly wires = new IntList();
  private readonly reserved: RouterPort[] = [];
  /** See `Graph`. */
  hasUnpairedPorts = false;

  constructor(
    private readonly routers: number,
    private readonly terminals: number,
  ) {}

  channel(from: RouterPort, to: RouterPort, latency = 0): void {
    const at = this.wires.length;
    const items = this.wires.reserve((this.wires.length += 5));
    items[at] = from[0];
    items[at + 1] = from[1];
    items[at + 2] = to[0];
    items[at + 3] = to[1];
    items[at + 4] = latency;
  }

  /** A channel each way. Input and output of one number face the same neighbour. */
  link(one: RouterPort, other: RouterPort, latency = 0): void {
    this.channel(one, other, latency);
    this.channel(other, one, latency);
  }

  inject(terminal: number, at: RouterPort, latency = 0): void {
    this.channel([terminalPeer(terminal), 0], at, latency);
  }

  eject(terminal: number, at: RouterPort, latency = 0): void {
    this.channel(at, [terminalPeer(terminal), 0], latency);
  }

  /** A terminal that sends and receives at one port. */
  attach(terminal: number, at: RouterPort, latency = 0): void {
    this.inject(terminal, at, latency);
    this.eject(terminal, at, latency);
  }

  /** Gives a router this port, as an input and an output, even if nothing is connected to it. Some allocators count ports. */
  reserve(at: RouterPort): void {
    this.reserved.push(at);
  }

  build(): Graph {
    const { items, length } = this.wires;
    const outputs = this.side(0);
    const inputs = this.side(2);
    const firstInjection = new Int32Array(this.terminals + 1);
    let channels = 0;
    for (let at = 0; at < length; at += 5) {
      const from = items[at];
      const to = items[at + 2];
      const output = from < 0 ? from : outputs.first[from] + items[at + 1];
      const input = to < 0 ? to : inputs.first[to] + items[at + 3];
      if (output >= 0) connect(outputs, output, input, items[at + 4]);
      else firstInjection[terminalPeer(from) + 1]++;
      if (input >= 0) connect(inputs, input, output, items[at + 4]);
      if (output >= 0 && input >= 0) channels++;
    }
    accumulate(firstInjection);
    const injections = new Int32Array(firstInjection[this.terminals]);
    const filled = firstInjection.slice();
    for (let input = 0; input < inputs.peer.length; input++) {
      const peer = inputs.peer[input];
      if (peer < NO_PEER) injections[filled[terminalPeer(peer)]++] = input;
    }
    return {
      routers: this.routers,
      terminals: this.terminals,
      channels,
      firstInput: inputs.first,
      firstOutput: outputs.first,
      inputRouter: inputs.router,
      outputRouter: outputs.router,
      inputPeer: inputs.peer,
      outputPeer: outputs.peer,
      inputLatency: inputs.latency,
      outputLatency: outputs.latency,
      firstInjection,
      injections,
      ...(this.hasUnpairedPorts && { hasUnpairedPorts: true }),
    };
  }

  /** Numbers the ports at one end of the wires. */
  private side(end: number): Side {
    const { items, length } = this.wires;
    const first = new Int32Array(this.routers + 1);
    for (const [router, port] of this.reserved)
      first[router + 1] = Math.max(first[router + 1], port + 1);
    for (let at = end; at < length; at += 5) {
      const after = items[at] + 1;
      if (after <= 0 || items[at + 1] < first[after]) continue;
      first[after] = items[at + 1] + 1;
      checkLimit(first[after], LIMITS.portsPerRouter, "ports on one router");
    }
    accumulate(first);
    const ports = first[this.routers];
    const router = new Int32Array(ports);
    for (let at = 0, port = 0; at < this.routers; at++)
      while (port < first[at + 1]) router[port++] = at;
    const peer = new Int32Array(ports).fill(NO_PEER);
    return { first, router, peer, latency: new Int32Array(ports) };
  }
}

type Side = Record<"first" | "router" | "peer" | "latency", Int32Array>;

function connect(side: Side, port: number, peer: number, latency: number): void {
  if (side.peer[port] !== NO_PEER) {
    const router = side.router[port];
    throw new Error(`port ${port - side.first[router]} of router ${router} is connected twice`);
  }
  side.peer[port] = peer;
  side.latency[port] = latency;
}

function accumulate(counts: Int32Array): void {
  for (let at = 1; at < counts.length; at++) counts[at] += counts[at - 1];
}

/** Such as `router 9` or `terminal 5`. `routers` gives the router of each port on the peer's side. */
export function peerLabel(peer: number, routers: Int32Array): string {
  return peer >= 0 ? `router ${routers[peer]}` : `terminal ${terminalPeer(peer)}`;
}

/** What output `port` of `router` feeds: an input, a terminal or nothing. */
export function peerOfPort(graph: Graph, router: number, port: number): number {
  const output = graph.firstOutput[router] + port;
  return port >= 0 && output < graph.firstOutput[router + 1] ? graph.outputPeer[output] : NO_PEER;
}

/** The numbers of the output ports that `router` has. */
export function listOutputPorts(graph: Graph, router: number): number[] {
  const ports: number[] = [];
  const first = graph.firstOutput[router];
  for (let output = first; output < graph.firstOutput[router + 1]; output++) {
    if (graph.outputPeer[output] !== NO_PEER) ports.push(output - first);
  }
  return ports;
}

/** The inputs at which `terminal` injects. */
export function injectionsOf({ firstInjection, injections }: Graph, terminal: number): Int32Array {
  return injections.subarray(firstInjection[terminal], firstInjection[terminal + 1]);
}

/** By terminal: the outputs at which it ejects. */
export function ejectionsByTerminal({ terminals, outputPeer }: Graph): number[][] {
  const ejections = Array.from({ length: terminals }, (): number[] => []);
  outputPeer.forEach(
    (peer, output) => peer < NO_PEER && ejections[terminalPeer(peer)].push(output),
  );
  return ejections;
}
