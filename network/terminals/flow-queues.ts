/** Terminals that keep a queue for each flow, so that a flow which is held back does not hold back the others. */
import { NO_PACKET } from "../../router/index.js";
import { OpenLoopTerminals } from "./open-loop.js";

export class FlowQueueTerminals extends OpenLoopTerminals {
  nextOfFlow(input: number, flow: number, now: number): number {
    const { source } = this;
    const terminal = this.terminalAt(input);
    if (source.nextCreation[terminal] > now) return NO_PACKET;
    source.selectFlow?.(terminal, flow);
    const packet = this.packetAt(input, terminal, now);
    source.selectFlow?.(terminal);
    return packet;
  }

  /** Terminals that are held need no timer, as they are all woken when they start again. */
  rest(input: number, now: number): void {
    if (!this.tally.isHeld) super.sleep(this.terminalAt(input), now);
  }

  /** One flow's empty queue says nothing of the others', so only `rest` sets the timer. */
  protected override sleep(): void {}
}
