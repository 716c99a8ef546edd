/** Turns what an interpreter does with one header into frames, and makes the user's changes as it goes. */
import type { Fault, Handler, HandlerEvent, Place, Probe, Step } from "../../emulator/index.js";
import type { Frame, Observer, Poke, Visit } from "./target.js";

export class FrameProbe implements Probe {
  private step = 0;
  private core: Handler | undefined;
  private last: Frame["last"];
  private readonly events: HandlerEvent[] = [];

  /** `pokes` are those of this visit. */
  constructor(
    private readonly visit: Visit,
    private readonly pokes: readonly Poke[],
    private readonly observer: Observer | undefined,
  ) {}

  readonly before = (next: Place, core: Handler): void => {
    this.core ??= core;
    for (const { register, value } of this.due()) core.registers[register] = value;
    this.report(core, next);
    this.step++;
  };

  readonly after = (step: Step, core: Handler): void => {
    this.last = { step, core };
    if (step.memory === "handler" && step.instruction.type.mnemonic === "OUT")
      this.pokeAfterOut(core);
  };

  readonly event = (event: HandlerEvent): void => void this.events.push(event);

  /** The visit's last frame. A fault such as a wrong terminal is found only after the handler has finished. */
  end(fault: Fault | undefined): void {
    if (this.core) this.report(this.core, undefined, fault);
  }

  private due(): Poke[] {
    return this.pokes.filter(({ position }) => position.step === this.step);
  }

  /** By now the header is with the candidates, and `.state` is stored, so the change goes there too. */
  private pokeAfterOut(core: Handler): void {
    for (const { register, value } of this.due()) {
      core.registers[register] = value;
      if (this.visit.program.states.some((state) => state.register === register))
        core.loaded[register] = value;
      core.candidates = core.candidates.map((candidate) => ({
        ...candidate,
        header: candidate.header.map((old, at) => (at + 1 === register ? value : old)),
      }));
    }
  }

  private report(core: Handler, next: Place | undefined, fault?: Fault): void {
    const { visit, step, last, events } = this;
    const position = { cycle: visit.cycle, visit: visit.index, step };
    this.observer?.frame(visit, { position, core, next, last, events, fault });
  }
}
