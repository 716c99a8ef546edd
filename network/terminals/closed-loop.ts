/** Terminals that tell their source what has arrived, and send its replies before anything else. */
import { NO_PACKET } from "../../router/index.js";
import type { Feedback } from "../sources/source.js";
import { OpenLoopTerminals } from "./open-loop.js";

export class ClosedLoopTerminals extends OpenLoopTerminals {
  /** With `isSplit`, replies have their own queue, and the core asks for them separately. */
  constructor(
    private readonly feedback: Feedback,
    private readonly isSplit: boolean,
    ...parts: ConstructorParameters<typeof OpenLoopTerminals>
  ) {
    super(...parts);
  }

  override tick(now: number): void {
    this.feedback.tick(now, this.wakeOne);
    super.tick(now);
  }

  protected override packetAt(input: number, terminal: number, now: number): number {
    if (!this.isSplit && this.replyFlits(input, now) > 0) return this.launchReply(input, terminal);
    const packet = super.packetAt(input, terminal, now);
    if (packet === NO_PACKET) this.feedback.foundNothing?.(terminal);
    return packet;
  }

  override topPriority(input: number, now: number): number {
    return !this.isSplit && this.replyFlits(input, now) > 0
      ? this.feedback.replyPriority(this.terminalAt(input))
      : super.topPriority(input, now);
  }

  replyFlits(input: number, now: number): number {
    const terminal = this.terminalAt(input);
    if (this.tally.isHeld || (this.linkChoice?.next(terminal) ?? input) !== input) return 0;
    return this.feedback.replyFlits(terminal, now);
  }

  replyKind(input: number): number {
    return this.feedback.replyKind?.(this.terminalAt(input)) ?? 0;
  }

  nextReply(input: number): number {
    const terminal = this.terminalAt(input);
    this.linkChoice?.use(terminal);
    return this.launchReply(input, terminal);
  }

  private launchReply(input: number, terminal: number): number {
    const created = this.feedback.takeReply(terminal, this.next);
    return this.launch(input, terminal, created, created);
  }

  override arrive(packet: number, now: number): void {
    this.feedback.finished(this.packets.data, packet, now, true);
    super.arrive(packet, now);
  }

  override giveUp(packet: number, now: number): void {
    this.feedback.finished(this.packets.data, packet, now, false);
    super.giveUp(packet, now);
  }
}
