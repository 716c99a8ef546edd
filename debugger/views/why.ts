/** What a packet waits for, who holds that, and so on: to a packet that can move, or round a cycle. */
import type { SourcePlace } from "../../emulator/index.js";
import type { Network } from "../../network/index.js";
import type { BufferView, Switching } from "../../router/index.js";
import { IntList, appendAt } from "../../support/index.js";
import { type PacketRow, findHeads, packetRow } from "./packets.js";

interface WantedChannel extends SourcePlace {
  readonly port: number;
  readonly class: number;
}

/** What a packet waits for. In each of the first five kinds, the next link has the packet that is in its way. */
export type Wait =
  /** Every buffer at its terminal's router is full. */
  | { readonly kind: "entry" }
  /** Another packet is ahead of it in its buffer, or has the handler. */
  | { readonly kind: "behind" | "handler" }
  /** Every virtual channel of these is held, or has too little room. */
  | { readonly kind: "channel"; readonly candidates: readonly WantedChannel[] }
  /** Its destination has no room, and may in turn be waiting to send a reply. */
  | { readonly kind: "memory"; readonly waitsToReply: boolean }
  /** The handler is at work on it, or has met a program check. */
  | { readonly kind: "routing" | "halted" }
  /** The handlers are stopped, to be reprogrammed. */
  | { readonly kind: "loading" }
  /** Its input is held, for a reconfiguration. */
  | { readonly kind: "held" }
  /** It waits for its own tail, under store-and-forward switching; or for a credit that is on its way back. */
  | { readonly kind: "tail" | "credit" }
  /** Its head is on the way into this buffer; or into its destination. */
  | { readonly kind: "crossing" | "delivering" }
  /** It has what it needs to bid in this cycle. */
  | { readonly kind: "nothing" };

export type WaitLink = PacketRow & Wait;

export interface Explanation {
  readonly links: readonly WaitLink[];
  /** The link that the last one waits for, if none of them has a way out. */
  readonly cycleFrom?: number;
}

class Waits {
  /** For each buffer that cannot move, those whose moving could free it. */
  private readonly blockers = new Map<number, number[]>();
  private readonly heads: Map<number, BufferView>;

  constructor(
    private readonly network: Network,
    private readonly storesWholePackets: boolean,
  ) {
    const pairs = new IntList();
    network.waitFor.list(pairs);
    for (let at = 0; at < pairs.length; at += 2)
      appendAt(this.blockers, pairs.items[at], pairs.items[at + 1]);
    this.heads = findHeads(network);
  }

  /** A packet's link, and the packets that it waits for, any one of which could let it move. */
  of(record: number): [WaitLink, number[]] {
    const head = this.heads.get(record);
    const [wait, others] = head ? this.inBuffer(record, head) : this.atTerminal(record);
    return [{ ...packetRow(this.network, record, head), ...wait }, others];
  }

  private approach(key: number): "credit" | "crossing" {
    const { credits, holder } = this.network.core.inspector.buffer(key);
    return credits === 0 && holder !== undefined ? "credit" : "crossing";
  }

  private atTerminal(record: number): [Wait, number[]] {
    const { graph, core } = this.network;
    const { inspector } = core;
    const input = graph.injections.find((each) => inspector.offered(each).includes(record)) ?? 0;
    const buffers = inspector.atInput(input).filter(({ packets }) => packets.length > 0);
    return buffers.length < inspector.atInput(input).length
      ? [{ kind: "nothing" }, []]
      : [{ kind: "entry" }, buffers.map(({ packets }) => packets[0])];
  }

  private inBuffer(record: number, buffer: BufferView): [Wait, number[]] {
    const { key, input, state, flits, packets, candidates } = buffer;
    const { network } = this;
    const { graph, core } = network;
    const { inspector } = core;
    const frontOf = (other: number): number => inspector.buffer(other).packets[0];
    if (packets[0] !== record) return [{ kind: "behind" }, [packets[0]]];
    if (input === undefined) return [{ kind: "delivering" }, []];
    if (state === "idle" && flits > 0 && core.rewiring?.isHeld(input))
      return [{ kind: "held" }, []];
    if (state === "idle")
      return [
        { kind: flits === 0 ? this.approach(key) : this.storesWholePackets ? "tail" : "nothing" },
        [],
      ];
    if (state === "routing") {
      const queue = inspector.handlerQueue(input);
      const { fault } = network.tally;
      const hasHalted = fault && graph.firstInput[fault.router] + fault.inport === input;
      if (!queue.includes(key)) return [{ kind: hasHalted ? "halted" : "routing" }, []];
      const served = inspector
        .atInput(input)
        .find((each) => each.state === "routing" && !queue.includes(each.key));
      return served ? [{ kind: "handler" }, [served.packets[0]]] : [{ kind: "loading" }, []];
    }
    const blockers = this.blockers.get(key);
    const isRefused = ({ output }: { output: number }): boolean =>
      network.isRefused(output, record);
    if (state === "awaitingOutput" && candidates.every(isRefused)) {
      const ahead = network.blockersOfReplies(record);
      return [{ kind: "memory", waitsToReply: ahead.length > 0 }, ahead.map(frontOf)];
    }
    if (!blockers) return [{ kind: "nothing" }, []];
    const router = graph.inputRouter[input];
    const wanted = candidates.map(({ output, vcClass, address }) => ({
      port: output - graph.firstOutput[router],
      class: vcClass,
      ...network.placeOf(router, address),
    }));
    return [{ kind: "channel", candidates: wanted }, blockers.map(frontOf)];
  }
}

export function why(network: Network, record: number, switching: Switching): Explanation {
  const waits = new Waits(network, switching === "store-and-forward");
  const reached = new Map([[record, { from: -1, found: waits.of(record) }]]);
  const linkOf = (each: number): WaitLink => (reached.get(each)?.found ?? waits.of(each))[0];
  for (const [packet, { found }] of reached) {
    const [, others] = found;
    if (others.length === 0) {
      const chain = [];
      for (let each = packet; each >= 0; each = reached.get(each)?.from ?? -1)
        chain.unshift(linkOf(each));
      return { links: chain };
    }
    for (const other of others)
      if (!reached.has(other)) reached.set(other, { from: packet, found: waits.of(other) });
  }
  // Each of them waits only for others of them, so any way on must come round.
  const chain = [record];
  for (;;) {
    const others = reached.get(chain[chain.length - 1])?.found[1] ?? [];
    const closing = others.find((other) => chain.includes(other));
    if (closing !== undefined)
      return { links: chain.map(linkOf), cycleFrom: chain.indexOf(closing) };
    chain.push(others[0]);
  }
}
