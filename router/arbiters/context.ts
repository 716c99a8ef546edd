/** What an arbiter may know of either core. */
import { type Arena, type RandomPurpose, RandomStreams } from "../../support/index.js";
import type { Graph } from "../../topology/index.js";
import { Packet, type RecordPool, priorityOf } from "../packets.js";
import type { ArbiterContext } from "./arbiter.js";
import type { MatrixOptions } from "./policies.js";

interface Requesters {
  readonly arena: Arena;
  readonly graph: Graph;
  readonly packets: RecordPool;
  readonly options: {
    readonly seed: number;
    readonly vcs: number;
    readonly arbiterMatrix?: MatrixOptions;
  };
  /** By lane. */
  readonly link: Int32Array;
  readonly front: Int32Array;
}

export function arbiterContext(
  { arena, graph, packets, options, link, front }: Requesters,
  purpose: RandomPurpose,
  resources: number,
  routerOf: (resource: number) => number,
): ArbiterContext {
  const { firstInput, inputRouter } = graph;
  return {
    arena,
    streams: (count) => new RandomStreams(arena, options.seed, purpose, count),
    requesters: link.length,
    vcs: options.vcs,
    resources,
    portsAt: (resource) => firstInput[routerOf(resource) + 1] - firstInput[routerOf(resource)],
    portOf: (lane) => link[lane] - firstInput[inputRouter[link[lane]]],
    packetOf: (lane) => packets.data[front[lane] + Packet.Id],
    createdAt: (lane) => packets.data[front[lane] + Packet.Created],
    priorityOf: (lane) => priorityOf(packets.data, front[lane]),
    matrix: options.arbiterMatrix,
  };
}
