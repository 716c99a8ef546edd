/** A router's buffers and credits, in the numbers that a user knows. */
import { createActor } from "xstate";
import type { Network } from "../../network/index.js";
import { type BufferView, FLOW_EVENTS, Packet, inputControllerChart } from "../../router/index.js";
import { stateName } from "../../support/index.js";
import { NO_PEER, peerLabel } from "../../topology/index.js";

export interface BufferRow {
  readonly port: number;
  readonly peer: string;
  readonly vc: number;
  readonly class: number;
  /** The state of an XState actor that has been sent the front packet's events. */
  readonly state: string;
  readonly flits: number;
  readonly depth: number;
  /** The ids of its packets, front first. */
  readonly packets: readonly number[];
  /** What the front packet may take, or with a `vc` has been granted. */
  readonly next: readonly { readonly port: number; readonly class: number; readonly vc?: number }[];
}

export interface OutputRow {
  readonly port: number;
  readonly peer: string;
  /** For each virtual channel. */
  readonly credits: readonly number[];
  /** For each virtual channel, the id of the packet that is being sent on it. */
  readonly holders: readonly (number | null)[];
}

export interface RouterView {
  readonly router: number;
  readonly buffers: readonly BufferRow[];
  readonly outputs: readonly OutputRow[];
}

/** A packet's events come in one order, so its state tells which it has had. */
function liveState({ state }: BufferView): string {
  const actor = createActor(inputControllerChart()).start();
  for (const type of FLOW_EVENTS) if (!actor.getSnapshot().matches(state)) actor.send({ type });
  return stateName(actor.getSnapshot().value);
}

export function routerView(
  { graph, core: { inspector }, packets: { data } }: Network,
  router: number,
): RouterView {
  const idOf = (record: number): number => data[record + Packet.Id];
  const holderId = ({ holder }: BufferView): number | null =>
    holder === undefined ? null : idOf(inspector.buffer(holder).packets[0]);
  /** Each port that exists, with its number in the whole network and what is at its other end. */
  const ports = (
    first: Int32Array,
    peers: Int32Array,
    routers: Int32Array,
  ): { at: number; port: number; peer: string }[] =>
    [...peers.subarray(first[router], first[router + 1])].flatMap((peer, port) =>
      peer === NO_PEER ? [] : { at: first[router] + port, port, peer: peerLabel(peer, routers) },
    );
  const describeBuffer = (buffer: BufferView, peer: string): BufferRow => ({
    port: (buffer.input ?? 0) - graph.firstInput[router],
    peer,
    vc: buffer.vc,
    class: buffer.vcClass,
    state: buffer.state === "idle" ? buffer.state : liveState(buffer),
    flits: buffer.flits,
    depth: buffer.depth,
    packets: buffer.packets.map(idOf),
    next: buffer.candidates.map(({ output, vcClass }) => ({
      port: output - graph.firstOutput[router],
      class: vcClass,
      ...(buffer.target !== undefined && { vc: inspector.buffer(buffer.target).vc }),
    })),
  });
  return {
    router,
    buffers: [
      ...ports(graph.firstInput, graph.inputPeer, graph.outputRouter).flatMap(({ at, peer }) =>
        inspector.atInput(at).map((buffer) => describeBuffer(buffer, peer)),
      ),
      ...(inspector.inside?.(router) ?? []).map((buffer) =>
        describeBuffer(buffer, "central buffer"),
      ),
    ],
    outputs: ports(graph.firstOutput, graph.outputPeer, graph.inputRouter).map(
      ({ at, ...port }) => ({
        ...port,
        credits: inspector.beyond(at).map(({ credits }) => credits),
        holders: inspector.beyond(at).map(holderId),
      }),
    ),
  };
}
