/** Joins a memory system to a core. A memory with a full queue refuses requests, and can name the buffers that block its replies. */
import { type EjectionAdmission, Packet } from "../../router/index.js";
import { NO_PEER, injectionsOf, isAmong, terminalPeer } from "../../topology/index.js";
import { ClosedLoopTerminals } from "../terminals/closed-loop.js";
import type { OpenLoopTerminals } from "../terminals/open-loop.js";
import { Pending } from "../terminals/queues.js";
import { sharesTerminals } from "./design.js";
import type { MemorySystem } from "./memory-system.js";

export class MemoryTerminals extends ClosedLoopTerminals {
  readonly admission: EjectionAdmission | undefined;

  constructor(
    private readonly machine: MemorySystem,
    ...parts: ConstructorParameters<typeof OpenLoopTerminals>
  ) {
    const [, graph, , , links] = parts;
    const { design, memories } = machine;
    const { replyVcs, vcs } = links.settings;
    const refuses = design.memoryQueue < Infinity;
    const isSplit = Boolean(replyVcs) || (refuses && vcs > 1 && sharesTerminals(design));
    super(machine, isSplit, ...parts);
    this.admission = refuses ? this.createAdmission(isSplit) : undefined;
    memories.unsent = (terminal) => {
      let flits = 0;
      for (let at = graph.firstInjection[terminal]; at < graph.firstInjection[terminal + 1]; at++)
        flits += links.core.replyInjection.unsent(graph.injections[at]);
      return flits;
    };
  }

  override tick(now: number): void {
    super.tick(now);
    if (this.machine.isFinished || this.machine.hasOverflowed) this.links.core.stop();
  }

  /** The memory beyond this output, if it has no room for the packet. */
  refusing(output: number, packet: number, now: number): number | undefined {
    const terminal = this.admission ? this.memoryFor(output, packet) : -1;
    return terminal >= 0 && this.machine.memories.room(terminal, now) <= 0 ? terminal : undefined;
  }

  /** The buffers, any one of which must move before a memory can take another request; none if it needs only time. */
  findReplyBlockers(terminal: number, now: number): number[] {
    const { memories } = this.machine;
    if (!memories.waitsToReply(terminal, now)) return [];
    const { unsent, blockers } = this.links.core.replyInjection;
    const flits = memories.replies.front(terminal, Pending.Flits);
    const isNext = (input: number): boolean =>
      flits > 0 && (this.linkChoice?.next(terminal) ?? input) === input;
    const ways = [...injectionsOf(this.graph, terminal)]
      .filter((input) => unsent(input) > 0 || isNext(input))
      .map((input) => blockers(input, flits, now));
    return ways.some(({ length }) => length === 0) ? [] : ways.flat();
  }

  /** The terminal that a request reaches by this output; −1 for a reply, or an output that leads to a router. */
  private memoryFor(output: number, packet: number): number {
    const peer = this.graph.outputPeer[output];
    const isRequest = this.packets.data[packet + Packet.ReplyFlits] >= 0;
    return peer < NO_PEER && isRequest ? terminalPeer(peer) : -1;
  }

  private createAdmission(keepsRepliesApart: boolean): EjectionAdmission {
    const { memories } = this.machine;
    const { terminals, outputPeer } = this.graph;
    const links = new Int32Array(terminals);
    const rank = outputPeer.map((peer) => (peer < NO_PEER ? links[terminalPeer(peer)]++ : 0));
    return {
      keepsRepliesApart,
      takesOnlyRequests: (output) => {
        const terminal = terminalPeer(outputPeer[output]);
        return terminal >= 0 && !isAmong(this.machine.design.processors, terminal);
      },
      room: (output, packet, now) => {
        const terminal = this.memoryFor(output, packet);
        if (terminal < 0) return Infinity;
        // A memory's links divide its places in turn, as all may be granted at once.
        const turn = (rank[output] + now) % links[terminal];
        return Math.floor((memories.room(terminal, now) + turn) / links[terminal]);
      },
      enter: (output, packet) => {
        const terminal = this.memoryFor(output, packet);
        if (terminal >= 0) memories.reserve(terminal);
      },
    };
  }
}
