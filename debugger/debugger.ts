/** Where the user is in a target's history, and every way of moving from there. It knows no terminal and no page. */
import { ArithmeticError, toRegister } from "../isa/index.js";
import type { Network } from "../network/index.js";
import { InputError } from "../support/index.js";
import { type Breakpoint, Breakpoints, breakpointFinder } from "./breakpoints/breakpoints.js";
import type { Debuggee, Reload } from "./debuggee.js";
import type { Expression, Scope } from "./expressions.js";
import { type HandlerSnapshot, snapshotAt } from "./handler-snapshot.js";
import {
  LAST_STEP,
  NO_VISIT,
  type PausableWork,
  type Position,
  finished,
  isBefore,
  cycleStart,
} from "./position.js";
import {
  type Finder,
  type Outcome,
  deadlockOnset,
  searchBackward,
  searchForward,
} from "./search.js";
import { NetworkTarget } from "./targets/network.js";
import type { Target } from "./targets/target.js";

export type Direction = "forward" | "backward";

export interface Stop {
  /** `limit`: the packet that is followed has nothing further that way, so nothing has moved. */
  readonly reason:
    | "moved"
    | "breakpoint"
    | "check"
    | "deadlock"
    | "delivered"
    | "dropped"
    | "start"
    | "end"
    | "limit"
    | "paused";
  readonly breakpoints: readonly Breakpoint[];
}

const stop = (reason: Stop["reason"], breakpoints: readonly Breakpoint[] = []): Stop => ({
  reason,
  breakpoints,
});

export class Debugger {
  readonly breakpoints = new Breakpoints();
  /** Between moves, the target is exactly at `position`. */
  target: Target;
  position = cycleStart(0);
  /** The handler at `position`, unless that is the start of a cycle. */
  snapshot: HandlerSnapshot | undefined;
  /** The packet that `step` and `hop` follow. It is that of the latest visit stopped at. */
  focus: number | undefined;

  constructor(readonly debuggee: Debuggee) {
    this.target = debuggee.target();
    finished(this.begin());
  }

  /** A lone handler has no network. */
  get network(): Network | undefined {
    return this.target instanceof NetworkTarget ? this.target.network : undefined;
  }

  get scope(): Scope {
    const { snapshot, position } = this;
    const source = snapshot?.visit.source ?? this.target.source;
    const program = snapshot?.visit.program ?? source.image.program;
    const { visit, registers, next } = snapshot ?? {};
    return { source, program, cycle: position.cycle, visit, registers, pc: next?.address };
  }

  /** The snapshot, for a command that needs one. */
  requireSnapshot(): HandlerSnapshot {
    if (this.snapshot) return this.snapshot;
    throw new InputError("no handler is at work here; step leads to one");
  }

  get isAtEnd(): boolean {
    return (
      this.position.visit === NO_VISIT &&
      this.target.hasEnded &&
      this.position.cycle >= this.target.cycle
    );
  }

  /** Moves by one instruction of the packet that is followed. From the end of a visit, that leads to the start of its next. */
  *step(direction: Direction): PausableWork<Stop> {
    const { snapshot, position } = this;
    const isForward = direction === "forward";
    if (this.isAtFocus && (isForward ? snapshot?.next : position.step > 0))
      return yield* this.arrive({ ...position, step: position.step + (isForward ? 1 : -1) });
    return yield* this.toVisit(direction, isForward ? 0 : LAST_STEP);
  }

  /** Moves to the packet's first instruction at its next router; or back to that at this router, or at the one before. */
  *hop(direction: Direction): PausableWork<Stop> {
    const { position } = this;
    if (direction === "backward" && this.isAtFocus && position.step > 0)
      return yield* this.arrive({ ...position, step: 0 });
    return yield* this.toVisit(direction, 0);
  }

  /** Moves to the end of this visit. */
  *finish(): PausableWork<Stop> {
    this.requireSnapshot();
    return yield* this.arrive({ ...this.position, step: LAST_STEP });
  }

  /** Moves to the start of a cycle. No breakpoint stops it. */
  *goto(cycle: number): PausableWork<Stop> {
    const { target } = this;
    if (this.debuggee.kind === "handler")
      throw new InputError("a lone handler has no cycles; use step or continue");
    if (!(yield* target.seek(cycle)))
      return yield* this.arrive(cycleStart(target.cycle), stop("paused"));
    if (target.hasEnded && cycle >= target.cycle)
      return yield* this.arrive(cycleStart(target.cycle), stop("end"));
    return yield* this.arrive(cycleStart(cycle));
  }

  /**
   * Moves to the next breakpoint, program check or deadlock that way. With `isInclusive`, one that is right here
   * counts. Going forward, it pauses at the start of `until`.
   */
  *continue(direction: Direction, isInclusive = false, until = Infinity): PausableWork<Stop> {
    const { target, breakpoints } = this;
    const position = isInclusive
      ? { ...this.position, step: this.position.step - 1 }
      : this.position;
    const finder = breakpointFinder(breakpoints.enabled(), this.scope);
    const outcome = yield* direction === "forward"
      ? searchForward(target, position, finder, until)
      : searchBackward(target, position, finder);
    const result = yield* this.land(outcome, direction, (fired) => stop("breakpoint", fired));
    breakpoints.delete(result.breakpoints.filter(({ isTemporary }) => isTemporary));
    return result;
  }

  /** Changes a register. The change is part of the history: going back undoes it, and coming forward makes it again. */
  *set(register: Expression, value: Expression): PausableWork<Stop> {
    const { scope, position } = this;
    if (this.requireSnapshot().fault)
      throw new InputError("this handler has halted; reverse-step first");
    const poke = {
      position,
      register: register.registerIn(scope),
      value: fitted(value.valueIn(scope)),
    };
    const state = scope.program.states.find((each) => each.register === poke.register);
    if (state && (poke.value < 0 || poke.value >= state.count))
      throw new InputError(
        `found ${poke.value}, but the .state ${state.name} holds 0 to ${state.count - 1}`,
      );
    this.target.poke(poke);
    return yield* this.arrive(position);
  }

  /** Reads the firmware again, and goes on with it from the start of this visit; or, if that cannot be, from the very start. */
  *reload(): PausableWork<Omit<Reload, "target">> {
    const position = { ...this.position, step: 0 };
    const before = this.scope.source.image;
    const { restartedFor, warnings, target } = this.debuggee.reload(this.target, position);
    const after = (
      target === this.target ? target.sources[target.sources.length - 1] : target.source
    ).image;
    for (const { trigger } of this.breakpoints.all)
      if (trigger.kind === "line") trigger.location.followInto(before, after);
    if (target === this.target) yield* this.arrive(position);
    else {
      this.target = target;
      yield* this.begin();
    }
    return { restartedFor, warnings };
  }

  /** Begins again, with the firmware as it now is, and none of the changes that were made to registers. */
  *restart(): PausableWork<Stop> {
    this.target = this.debuggee.target();
    return yield* this.begin();
  }

  /** Runs work that moves the target, and then puts that back. */
  *aside<Result>(work: PausableWork<Result>): PausableWork<Result> {
    try {
      return yield* work;
    } finally {
      finished(snapshotAt(this.target, this.position));
    }
  }

  private get isAtFocus(): boolean {
    return this.snapshot !== undefined && this.snapshot.visit.packet === this.focus;
  }

  /** A lone handler or a lone packet begins at its first instruction. */
  private *begin(): PausableWork<Stop> {
    this.focus = undefined;
    yield* this.arrive(cycleStart(0), stop("start"));
    return this.debuggee.kind === "run" ? stop("start") : yield* this.toVisit("forward", 0);
  }

  private *toVisit(direction: Direction, step: number): PausableWork<Stop> {
    const { target, position } = this;
    // In a loaded network, there is always another packet to go on with.
    const hasArrived =
      this.focus !== undefined && !this.snapshot && target.findProgress(this.focus) === "delivered";
    const isForward = direction === "forward";
    const focus = isForward && this.debuggee.kind === "run" && hasArrived ? undefined : this.focus;
    const isOver = (): boolean =>
      focus !== undefined && target.findProgress(focus) === (isForward ? "delivered" : "unsent");
    const isLone = this.debuggee.kind === "handler" && this.snapshot !== undefined;
    if (isLone || isOver() || (isForward && this.snapshot?.fault)) return stop("limit");
    const from = isForward && position.visit >= 0 ? { ...position, step: LAST_STEP } : position;
    const finder: Finder<"moved" | "delivered" | "dropped"> = {
      atVisit: ({ packet, cycle, index: visit }) =>
        (focus ?? packet) === packet && (cycle !== position.cycle || visit !== position.visit)
          ? { position: { cycle, visit, step }, found: "moved" }
          : undefined,
      atDelivery: (packet, cycle, isDropped) =>
        packet === focus
          ? { position: cycleStart(cycle + 1), found: isDropped ? "dropped" : "delivered" }
          : undefined,
    };
    const outcome = yield* isForward
      ? searchForward(target, from, finder)
      : searchBackward(target, from, finder, isOver);
    if (!isForward && !outcome.found && !outcome.wasStopped)
      return yield* this.arrive(position, stop("limit"));
    return yield* this.land(outcome, direction, stop, isForward);
  }

  /** Goes to where a search led, unless a program check or the onset of a deadlock lies on the way. */
  private *land<Found>(
    outcome: Outcome<Found>,
    direction: Direction,
    stopFor: (found: Found) => Stop,
    stopsAtTrouble = true,
  ): PausableWork<Stop> {
    const { target, position, breakpoints } = this;
    const isForward = direction === "forward";
    const [early, late] = isForward ? [position, outcome.position] : [outcome.position, position];
    const fault = target.faultPosition;
    const isAtFault =
      fault &&
      this.snapshot?.fault &&
      position.cycle === fault.cycle &&
      position.visit === fault.visit;
    if (stopsAtTrouble && fault && !isAtFault && isBefore(early, fault) && isBefore(fault, late))
      return yield* this.arrive(fault, stop("check", breakpoints.enabled("check")));
    const isStuckAt = (cycle: number): boolean =>
      finished(target.seek(cycle)) && target.isDeadlocked();
    const before = isForward || late.visit >= 0 ? late.cycle : late.cycle - 1;
    if (stopsAtTrouble && before > early.cycle && isStuckAt(before) && !isStuckAt(early.cycle)) {
      const onset = yield* deadlockOnset(target, early.cycle, before);
      return yield* this.arrive(
        cycleStart(onset),
        stop("deadlock", breakpoints.enabled("deadlock")),
      );
    }
    if (outcome.found !== undefined)
      return yield* this.arrive(outcome.position, stopFor(outcome.found));
    const wasStopped = "wasStopped" in outcome && outcome.wasStopped;
    const isLone = this.debuggee.kind === "handler";
    const edge = isLone
      ? { cycle: 0, visit: 0, step: isForward ? LAST_STEP : 0 }
      : outcome.position;
    return yield* this.arrive(edge, stop(wasStopped ? "paused" : isForward ? "end" : "start"));
  }

  private *arrive(position: Position, result = stop("moved")): PausableWork<Stop> {
    const snapshot = (this.snapshot = yield* snapshotAt(this.target, position));
    this.position = snapshot?.position ?? cycleStart(position.cycle);
    const keepsFocus = ["delivered", "dropped", "limit"].includes(result.reason);
    const isGone = (packet: number | undefined): boolean =>
      packet !== undefined &&
      this.debuggee.kind === "run" &&
      this.target.findProgress(packet) !== "under way";
    if (snapshot) this.focus = snapshot.visit.packet;
    else if (!keepsFocus && isGone(this.focus)) this.focus = undefined;
    const isCheck = snapshot?.fault && result.reason !== "limit";
    return isCheck
      ? stop("check", [...new Set([...result.breakpoints, ...this.breakpoints.enabled("check")])])
      : result;
  }
}

function fitted(value: number): number {
  try {
    return toRegister(value);
  } catch (error) {
    throw error instanceof ArithmeticError ? new InputError(error.message) : error;
  }
}
