/** Processors that issue accesses, and stall. After a stall, a whole machine cycle passes before the next chance. */
import { type Arena, RandomStreams, mix } from "../../support/index.js";
import { NEVER, type NewPacket } from "../sources/source.js";
import { TerminalQueues, Pending } from "../terminals/queues.js";
import { type MachineDesign, localMemory } from "./design.js";
import type { AccessMeter } from "./meter.js";

/** Arrays are by terminal. */
export class Processors {
  /** The cycle in which each processor issued its first waiting request, or `NEVER`. */
  readonly nextRequest: Int32Array;
  /** A label is 1 for a write. */
  readonly requests: TerminalQueues;
  /** The cycle of the next chance to issue; `NEVER` while stalled, and when finished. */
  private readonly due: Int32Array;
  private readonly slot: Int32Array;
  private readonly open: Int32Array;
  private readonly waiting: Int32Array;
  private readonly draws: RandomStreams;
  private readonly targets: RandomStreams;
  private readonly state: { unfinished: number };

  constructor(
    arena: Arena,
    private readonly design: MachineDesign,
    private readonly meter: AccessMeter,
    terminals: number,
    seed: number,
  ) {
    const { cycle, staggered, processors } = design;
    [this.nextRequest, this.due] = [0, 1].map(() => arena.ints(terminals).fill(NEVER));
    [this.slot, this.open, this.waiting] = [0, 1, 2].map(() => arena.ints(terminals));
    this.requests = new TerminalQueues(arena, terminals);
    this.draws = new RandomStreams(arena, seed, "arrival", terminals);
    this.targets = new RandomStreams(arena, seed, "destination", terminals);
    this.state = arena.keep({ unfinished: processors.count });
    for (let at = 0; at < processors.count; at++)
      this.due[processors.first + at] =
        cycle - 1 + (staggered ? Math.floor((at * cycle) / processors.count) : 0);
    meter.working.change(processors.count, 0);
  }

  /** Every processor has been through all its slots. */
  get areFinished(): boolean {
    return this.state.unfinished === 0;
  }

  tick(now: number, wake: (terminal: number) => void): void {
    const { due } = this;
    const { first, count } = this.design.processors;
    for (let terminal = first; terminal < first + count; terminal++)
      if (due[terminal] <= now && this.step(terminal, now)) wake(terminal);
  }

  /** Describes the first request that waits, and says whether it is a write. */
  take(terminal: number, packet: NewPacket, now: number): boolean {
    const { requests, design } = this;
    const isWrite = requests.front(terminal, Pending.Label) === 1;
    requests.describe(terminal, packet);
    packet.replyFlits = isWrite ? design.writeReplyFlits : design.readReplyFlits;
    requests.pop(terminal);
    this.nextRequest[terminal] =
      --this.waiting[terminal] > 0 ? requests.front(terminal, Pending.Created) : NEVER;
    this.resume(terminal, now);
    return isWrite;
  }

  /** Closes an access whose reply has come, or never will. */
  close(terminal: number, now: number): void {
    this.open[terminal]--;
    this.meter.outstanding.change(-1, now);
    this.resume(terminal, now);
  }

  /** The end of a machine cycle. Says whether a request was issued. */
  private step(terminal: number, now: number): boolean {
    const { design, due, slot } = this;
    const processor = terminal - design.processors.first;
    const earliest = design.issue?.(processor, slot[terminal]) ?? 0;
    due[terminal] = Math.min(earliest > now ? earliest : now + design.cycle, NEVER - 1);
    if (earliest > now) return false;
    const draw = this.draws.fraction(terminal);
    if (draw >= design.read + design.write) return false;
    const memory = this.memoryFor(terminal, processor);
    if (memory >= 0) this.issue(terminal, design.memories.first + memory, draw >= design.read, now);
    const isFinished = ++slot[terminal] === design.accesses;
    if (isFinished) this.state.unfinished--;
    if (isFinished || this.mustStall(terminal)) {
      due[terminal] = NEVER;
      this.meter.working.change(-1, now);
    }
    return memory >= 0;
  }

  /** The memory that the slot's access is for, counted from 0; −1 in an idle slot. */
  private memoryFor(terminal: number, processor: number): number {
    const { design, targets } = this;
    const { count } = design.memories;
    const address = design.address?.(processor, this.slot[terminal]);
    if (address !== undefined && address < 0) return -1;
    if (design.local > 0 && targets.fraction(terminal) < design.local)
      return localMemory(design, processor);
    if (address === undefined) return targets.below(terminal, count);
    const block = Math.floor(address / design.block);
    return (design.isHashed ? mix(block ^ mix(block / 2 ** 32 + 1)) >>> 0 : block) % count;
  }

  private issue(terminal: number, memory: number, isWrite: boolean, now: number): void {
    const { design, meter } = this;
    const flits = isWrite ? design.writeFlits : design.readFlits;
    this.requests.push(terminal, now, memory, flits, Number(isWrite));
    if (this.waiting[terminal]++ === 0) this.nextRequest[terminal] = now;
    meter.totals.issued++;
    if (isWrite && design.writeReplyFlits === 0) return;
    this.open[terminal]++;
    meter.outstanding.change(1, now);
  }

  private mustStall(terminal: number): boolean {
    const { outstanding, issueQueue } = this.design;
    return this.open[terminal] >= outstanding || this.waiting[terminal] > issueQueue;
  }

  private resume(terminal: number, now: number): void {
    const { due, design } = this;
    if (due[terminal] !== NEVER || this.slot[terminal] === design.accesses) return;
    if (this.mustStall(terminal)) return;
    due[terminal] = Math.min(now + design.cycle, NEVER - 1);
    this.meter.working.change(1, now);
  }
}
