/** Terminals that tell their source what has arrived, and send its replies before anything else. */
import { OpenLoopTerminals } from "./open-loop.js";
import type { Feedback } from "./source.js";

export class AnsweringTerminals extends OpenLoopTerminals {
  private readonly wakeOne = (terminal: number): void => this.wake(terminal);

  /** With `isSplit`, the core asks for replies apart. */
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

  override nextPacket(input: number, now: number): number {
    return !this.isSplit && this.replyFlits(input, now) > 0
      ? this.nextReply(input)
      : super.nextPacket(input, now);
  }

  replyFlits(input: number, now: number): number {
    return this.tally.isHeld ? 0 : this.feedback.replyFlits(this.terminalAt(input), now);
  }

  nextReply(input: number): number {
    const terminal = this.terminalAt(input);
    return this.launch(input, terminal, this.feedback.takeReply(terminal, this.next));
  }

  override arrive(packet: number, now: number): void {
    this.feedback.finished(this.packets.data, packet, now, true);
    super.arrive(packet, now);
  }

  override drop(packet: number, now: number): void {
    this.feedback.finished(this.packets.data, packet, now, false);
    super.drop(packet, now);
  }
}
