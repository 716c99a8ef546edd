/** The user's breakpoints, and the search for where they fire. */
import type { Place } from "../../emulator/index.js";
import { decode, registerWritten } from "../../isa/index.js";
import { InputError, attempt } from "../../support/index.js";
import { type Expression, EvaluationError, type Scope, registerOf } from "../expressions.js";
import { cycleStart } from "../position.js";
import type { Finder } from "../search.js";
import type { Frame, Visit } from "../targets/target.js";
import type { Location } from "./locations.js";

export type Trigger =
  | { readonly kind: "line"; readonly location: Location }
  /** Fires as any header reaches a handler, or one of this router's. */
  | { readonly kind: "arrival"; readonly router?: number }
  /** Fires as the packet reaches each handler, and when it is delivered. */
  | { readonly kind: "packet"; readonly packet: number }
  /** Fires after an instruction that changes the register of this name. */
  | { readonly kind: "watch"; readonly register: string }
  /** These two always stop a run, so a breakpoint only gives them a number. */
  | { readonly kind: "check" | "deadlock" };

export interface Breakpoint {
  readonly number: number;
  readonly trigger: Trigger;
  condition: Expression | undefined;
  isEnabled: boolean;
  /** It is deleted when it has fired. */
  readonly isTemporary: boolean;
}

export class Breakpoints {
  all: Breakpoint[] = [];
  private count = 0;

  add(trigger: Trigger, condition?: Expression, isTemporary = false): Breakpoint {
    const breakpoint = { number: ++this.count, trigger, condition, isEnabled: true, isTemporary };
    this.all.push(breakpoint);
    return breakpoint;
  }

  get(number: number): Breakpoint {
    const found = this.all.find((each) => each.number === number);
    if (found) return found;
    const numbers = this.all.map((each) => each.number).join(", ");
    throw new InputError(
      `there is no breakpoint ${number}; ${numbers ? `there are: ${numbers}` : "none is set"}`,
    );
  }

  delete(breakpoints: readonly Breakpoint[]): void {
    this.all = this.all.filter((each) => !breakpoints.includes(each));
  }

  enabled(kind?: Trigger["kind"]): Breakpoint[] {
    return this.all.filter(
      ({ isEnabled, trigger }) => isEnabled && (kind ?? trigger.kind) === trigger.kind,
    );
  }
}

const scopeOf = (visit: Visit): Scope => ({
  source: visit.source,
  program: visit.program,
  cycle: visit.cycle,
  visit,
});

/** A division by zero stops the run, so that the user sees it. A name that this router's program lacks does not. */
function mayHold({ condition }: Breakpoint, scope: Scope): boolean {
  const value = attempt(() => condition?.valueIn(scope));
  return value instanceof InputError ? value instanceof EvaluationError : value !== 0;
}

/** The words at which a trigger can fire in this visit; or nothing if that cannot be narrowed down. */
function findTriggerAddresses(trigger: Trigger, visit: Visit): number[] | undefined {
  const { source, program } = visit;
  if (program.routine) return undefined;
  if (trigger.kind === "line")
    return trigger.location.placesIn(source.image, program).map(({ address }) => address);
  if (trigger.kind !== "watch") return undefined;
  const register = registerOf(trigger.register, scopeOf(visit));
  if (register === undefined) return [];
  return [...program.words.keys()].filter(
    (address) => registerWritten(decode(program.words[address])) === register,
  );
}

export function breakpointFinder(
  breakpoints: readonly Breakpoint[],
  { source, program }: Scope,
): Finder<Breakpoint[]> {
  /** The breakpoints that may fire in the visit that is under way, and what each one's register held at its last frame. */
  let armed: Breakpoint[] = [];
  const watched = new Map<Breakpoint, number>();

  const isArmed = (
    breakpoint: Breakpoint,
    visit: Visit,
    mayReach: (addresses: number[]) => boolean,
  ): boolean => {
    const { trigger } = breakpoint;
    if (trigger.kind === "check" || trigger.kind === "deadlock") return false;
    if (trigger.kind === "packet" && trigger.packet !== visit.packet) return false;
    if (!mayHold(breakpoint, scopeOf(visit))) return false;
    if (trigger.kind === "arrival" && (trigger.router ?? visit.router) !== visit.router)
      return false;
    const addresses = findTriggerAddresses(trigger, visit);
    return !addresses || mayReach(addresses);
  };

  const fires = (breakpoint: Breakpoint, visit: Visit, frame: Frame): boolean => {
    const { position, next, last, core } = frame;
    const { trigger } = breakpoint;
    const isNext = ({ address, memory }: Place): boolean =>
      address === next?.address && memory === next.memory;
    if (trigger.kind === "line")
      return trigger.location.placesIn(visit.source.image, visit.program).some(isNext);
    if (trigger.kind !== "watch") return position.step === 0;
    if (next?.memory === "processor") return false;
    const register = registerOf(trigger.register, scopeOf(visit)) ?? -1;
    const [before, value] = [watched.get(breakpoint), core.registers[register]];
    watched.set(breakpoint, value);
    return registerWritten(last?.step.instruction) === register && value !== before;
  };

  return {
    wants(visit, mayReach) {
      armed = breakpoints.filter((breakpoint) => isArmed(breakpoint, visit, mayReach));
      return armed.length > 0;
    },
    atFrame(visit, frame) {
      const here = { ...scopeOf(visit), registers: frame.core.registers, pc: frame.next?.address };
      const fired = armed.filter(
        (breakpoint) => fires(breakpoint, visit, frame) && mayHold(breakpoint, here),
      );
      return fired.length > 0 ? { position: frame.position, found: fired } : undefined;
    },
    atDelivery(packet, cycle) {
      const fired = breakpoints.filter(
        (each) =>
          each.trigger.kind === "packet" &&
          each.trigger.packet === packet &&
          mayHold(each, { source, program, cycle }),
      );
      return fired.length > 0 ? { position: cycleStart(cycle + 1), found: fired } : undefined;
    },
  };
}
