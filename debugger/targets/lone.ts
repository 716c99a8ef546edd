/** A handler outside any network. Its history is one visit, in cycle 0. */
import type { LoneHandler } from "../../commands/exec/lone-handler.js";
import { describeHalt } from "../../emulator/index.js";
import { LAST_STEP, type PausableWork, type Position, isBefore } from "../position.js";
import { FrameProbe } from "./frames.js";
import type { Observer, Poke, Source, Target, Visit } from "./target.js";

/** Nothing here takes long enough to yield. */
function* done(): PausableWork<boolean> {
  yield* [];
  return true;
}

export class LoneTarget implements Target {
  cycle = 0;
  faultPosition: Position | undefined;
  readonly source: Source;
  readonly sources: readonly Source[];
  private pokes: Poke[] = [];

  constructor(readonly lone: LoneHandler) {
    this.source = lone;
    this.sources = [lone];
  }

  get hasEnded(): boolean {
    return this.cycle > 0;
  }

  seek(cycle: number): PausableWork<boolean> {
    this.cycle = Math.min(cycle, 1);
    return done();
  }

  play(until: number, observer: Observer): PausableWork<boolean> {
    if (this.cycle > 0 || until <= 0) return done();
    const { lone, source } = this;
    const { image, program, header } = lone;
    const visit: Visit = { ...lone.site, cycle: 0, index: 0, packet: 0, hops: 0, source, program };
    const isWanted = observer.wants(visit, () => true);
    const probe = new FrameProbe(visit, this.pokes, isWanted ? observer : undefined);
    const controller = lone.newController();
    controller.initialise(lone.values);
    controller.trace(probe);
    const { halt } = controller.execute(header);
    if (halt) this.faultPosition = { cycle: 0, visit: 0, step: LAST_STEP };
    probe.end(halt && describeHalt(halt, image, program, header));
    this.cycle = 1;
    return done();
  }

  checkpointBefore(): number {
    return 0;
  }

  isDeadlocked(): boolean {
    return false;
  }

  findProgress(): "under way" {
    return "under way";
  }

  poke(poke: Poke): void {
    this.pokes = [...this.pokes.filter(({ position }) => !isBefore(poke.position, position)), poke];
    this.faultPosition = undefined;
  }
}
