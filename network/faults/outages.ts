/** Which parts of a network have failed. */
import type { Fact } from "../../isa/index.js";
import { sum, sumBy } from "../../support/index.js";
import { type Graph, NO_PEER, listOutputPorts, terminalPeer } from "../../topology/index.js";
import { NEVER } from "../sources/source.js";

/** With a port, the link that leaves by it fails, in both directions. Without one, the whole router fails. */
export interface Failure {
  readonly router: number;
  readonly port?: number;
  readonly cycle: number;
}

/** The output of the channel that comes back beside this output's, or −1. */
export function returningOutput(graph: Graph, output: number): number {
  const { firstInput, firstOutput, inputPeer, outputPeer, inputRouter, outputRouter } = graph;
  const router = outputRouter[output];
  const there = outputPeer[output];
  const returns = (back: number): boolean =>
    back >= 0 && there >= 0 && outputRouter[back] === inputRouter[there];
  if (graph.hasUnpairedPorts)
    return inputPeer.subarray(firstInput[router], firstInput[router + 1]).find(returns) ?? -1;
  const input = firstInput[router] + output - firstOutput[router];
  return input < firstInput[router + 1] && returns(inputPeer[input]) ? inputPeer[input] : -1;
}

/** The outputs that a failure disables. A failed router takes with it every channel that leads to it. */
export function listFailedOutputs(
  graph: Graph,
  { router, port }: Omit<Failure, "cycle">,
): number[] {
  const first = graph.firstOutput[router];
  const outputs =
    port === undefined
      ? [
          ...listOutputPorts(graph, router).map((each) => first + each),
          ...graph.inputPeer.subarray(graph.firstInput[router], graph.firstInput[router + 1]),
        ]
      : [first + port, returningOutput(graph, first + port)];
  return outputs.filter((output) => output >= 0);
}

export class Outages {
  /** 1 for each output or router that has failed. A run keeps these arrays in its arena. */
  readonly outputs: Int32Array;
  readonly routers: Int32Array;
  /** A terminal has failed when it has no working router to send to, or none to receive from. */
  readonly terminals: Int32Array;

  /** `schedule` is in order of cycle. The failures of cycle 0 are applied at once. */
  constructor(
    readonly graph: Graph,
    readonly schedule: readonly Failure[],
  ) {
    this.outputs = new Int32Array(graph.outputPeer.length);
    this.routers = new Int32Array(graph.routers);
    this.terminals = new Int32Array(graph.terminals);
    this.apply(schedule.filter(({ cycle }) => cycle === 0));
  }

  get isTimed(): boolean {
    return this.schedule.some(({ cycle }) => cycle > 0);
  }

  get workingTerminals(): number {
    return this.terminals.length - sum(this.terminals);
  }

  get failableOutputs(): number[] {
    return [...new Set(this.schedule.flatMap((failure) => listFailedOutputs(this.graph, failure)))];
  }

  /** The mean number of terminals that work, from one cycle up to another. */
  meanTerminals(from: number, to: number): number {
    const end = Math.max(to, from + 1);
    const worked = (lifetime: number): number => Math.max(0, Math.min(lifetime, end) - from);
    return sumBy(this.lifetimes(), worked) / (end - from);
  }

  /** The cycle in which each terminal fails, or `NEVER`. */
  lifetimes(): Int32Array {
    const lifetimes = new Int32Array(this.graph.terminals).fill(NEVER);
    const replay = new Outages(this.graph, []);
    for (const failure of this.schedule.filter(({ port }) => port === undefined)) {
      replay.apply([failure]);
      replay.terminals.forEach((hasFailed, terminal) => {
        if (hasFailed) lifetimes[terminal] = Math.min(lifetimes[terminal], failure.cycle);
      });
    }
    return lifetimes;
  }

  apply(failures: readonly Omit<Failure, "cycle">[]): void {
    const { graph, routers, terminals } = this;
    for (const failure of failures) {
      for (const output of listFailedOutputs(graph, failure)) this.outputs[output] = 1;
      if (failure.port === undefined) routers[failure.router] = 1;
    }
    if (failures.every(({ port }) => port !== undefined)) return;
    const ends = new Uint8Array(graph.terminals);
    const mark = (peers: Int32Array, owners: Int32Array, bit: number): void =>
      peers.forEach(
        (peer, port) =>
          peer < NO_PEER && !routers[owners[port]] && (ends[terminalPeer(peer)] |= bit),
      );
    mark(graph.inputPeer, graph.inputRouter, 1);
    mark(graph.outputPeer, graph.outputRouter, 2);
    ends.forEach((bits, terminal) => (terminals[terminal] = Number(bits !== 3)));
  }

  /** The network's names, with a `live` that leaves out what has failed. */
  factsFrom(facts: ReadonlyMap<string, Fact>): ReadonlyMap<string, Fact> {
    const { graph, outputs, routers } = this;
    const whole = facts.get("live");
    if (!whole) return facts;
    // Nothing leaves a failed router, so its constants may as well be those that it can certainly compute.
    const failedBits = (router: number): number =>
      sumBy(listOutputPorts(graph, router), (port) =>
        port < 32 ? outputs[graph.firstOutput[router] + port] * 2 ** port : 0,
      );
    const value: Fact["value"] = (site) =>
      whole.value(site) - (routers[site.router] ? 0 : failedBits(site.router));
    return new Map([...facts, ["live", { ...whole, value }]]);
  }

  /** What still works, with the same numbers for everything. A failed terminal has no links. */
  survivingGraph(): Graph {
    const { graph, outputs, routers, terminals } = this;
    const isGone = (peer: number): boolean => peer < NO_PEER && terminals[terminalPeer(peer)] === 1;
    const outputPeer = graph.outputPeer.map((peer, output) =>
      outputs[output] || isGone(peer) ? NO_PEER : peer,
    );
    const inputPeer = graph.inputPeer.map((peer, input) =>
      routers[graph.inputRouter[input]] || (peer >= 0 ? outputs[peer] : isGone(peer))
        ? NO_PEER
        : peer,
    );
    const injections = graph.injections.filter((input) => inputPeer[input] !== NO_PEER);
    const firstInjection = new Int32Array(graph.terminals + 1);
    for (const input of injections) firstInjection[terminalPeer(inputPeer[input]) + 1]++;
    for (let terminal = 0; terminal < graph.terminals; terminal++)
      firstInjection[terminal + 1] += firstInjection[terminal];
    const channels = outputPeer.filter((peer) => peer >= 0).length;
    return { ...graph, outputPeer, inputPeer, injections, firstInjection, channels };
  }
}
