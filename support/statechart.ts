import {
  type AnyMachineSnapshot,
  type AnyStateMachine,
  initialTransition,
  transition,
} from "xstate";
import { pinnedInts } from "./arena.js";
import { savedOr } from "./lazy.js";

/**
 * A statechart as a dense table, for engines that cannot afford an actor for each instance.
 * States and events are numbered, and the initial state is 0, so zeroed memory starts there.
 */
export class StateTable<Event extends string> {
  /** The dotted name of each state, such as `normal.idle`. */
  readonly states: readonly string[];
  readonly events: Readonly<Record<Event, number>>;
  private readonly targets: Int8Array;

  /** The machine must have no context, guards or timers. A host may have saved its table under this `name`. */
  constructor(
    name: string,
    machine: () => AnyStateMachine,
    private readonly eventNames: readonly Event[],
  ) {
    this.events = Object.fromEntries(eventNames.map((name, at) => [name, at])) as Record<
      Event,
      number
    >;
    const { states, targets } = savedOr(`statechart.${name}`, () => explore(machine(), eventNames));
    this.states = states;
    this.targets = Int8Array.from(targets);
  }

  /** The number of the state with this dotted name. */
  state(name: string): number {
    if (!this.states.includes(name)) throw new Error(`the statechart has no state ${name}`);
    return this.states.indexOf(name);
  }

  /** For an engine's inner loop: the state after `event` from each state, or −1 where it cannot happen. */
  on(event: Event): Int32Array {
    const after = pinnedInts(this.states.length);
    for (const state of after.keys())
      after[state] = this.targets[state * this.eventNames.length + this.events[event]];
    return after;
  }

  accepts(state: number, event: number): boolean {
    return this.targets[state * this.eventNames.length + event] >= 0;
  }

  /** The state after `event`. An event that the statechart does not allow is the engine's bug. */
  next(state: number, event: number): number {
    const target = this.targets[state * this.eventNames.length + event];
    if (target < 0) this.refuse(state, event);
    return target;
  }

  private refuse(state: number, event: number): never {
    throw new Error(`${this.eventNames[event]} cannot happen in the state ${this.states[state]}`);
  }
}

/** Every state that the machine can reach, and where each event leads from it, or −1. */
function explore(
  machine: AnyStateMachine,
  eventNames: readonly string[],
): { states: string[]; targets: number[] } {
  const states: string[] = [];
  const snapshots: AnyMachineSnapshot[] = [];
  const numberOf = (snapshot: AnyMachineSnapshot): number => {
    const name = stateName(snapshot.value);
    if (!states.includes(name)) {
      states.push(name);
      snapshots.push(snapshot);
    }
    return states.indexOf(name);
  };
  numberOf(initialTransition(machine)[0] as AnyMachineSnapshot);
  const targets: number[] = [];
  for (const from of snapshots) {
    for (const type of eventNames) {
      const event = { type };
      const to = from.can(event) && (transition(machine, from, event)[0] as AnyMachineSnapshot);
      targets.push(to ? numberOf(to) : -1);
    }
  }
  return { states, targets };
}

/** XState's nested state value as a dotted name. */
export function stateName(value: unknown): string {
  if (typeof value === "string") return value;
  const [[parent, child]] = Object.entries(value as Record<string, unknown>);
  return `${parent}.${stateName(child)}`;
}
