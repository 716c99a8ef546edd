/** What is being debugged. It can replay any part of its history, and has no notion of where the user is. */
import type { Fault, Handler, HandlerEvent, Place, Step } from "../../emulator/index.js";
import type { Fact, Image, Program } from "../../isa/index.js";
import type { Position, PausableWork } from "../position.js";

/** Firmware, with the names that its author could use. */
export interface Source {
  readonly image: Image;
  readonly numbers: ReadonlyMap<string, number>;
  readonly facts: ReadonlyMap<string, Fact>;
}

/** A header at a handler. */
export interface Visit {
  readonly cycle: number;
  readonly index: number;
  readonly router: number;
  readonly inport: number;
  readonly inclass: number;
  readonly packet: number;
  readonly src: number;
  readonly dest: number;
  /** The hops that the packet has made. */
  readonly hops: number;
  readonly source: Source;
  readonly program: Program;
}

/** A visit, between two instructions. It is good only until the observer returns. */
export interface Frame {
  readonly position: Position;
  /** The handler, or the local processor while that answers a `MSG`. */
  readonly core: Handler;
  /** The instruction that comes next. There is none at the visit's end. */
  readonly next: Place | undefined;
  readonly last: { readonly step: Step; readonly core: Handler } | undefined;
  /** The handler's events since the header arrived. */
  readonly events: readonly HandlerEvent[];
  readonly fault?: Fault;
}

/** Any of its methods may throw `Pause`, which leaves the target just as it is then. */
export interface Observer {
  /** Whether to give it this visit's frames, which is slow. `mayReach` tells if any of some addresses will be executed. */
  wants(visit: Visit, mayReach: (addresses: readonly number[]) => boolean): boolean;
  frame(visit: Visit, frame: Frame): void;
  left?(packet: number, cycle: number, isDropped: boolean): void;
}

export class Pause extends Error {}

/** A register that the user has changed. */
export interface Poke {
  readonly position: Position;
  readonly register: number;
  readonly value: number;
}

export interface Target {
  /** The cycle that is to be simulated next. An empty network skips cycles, so it may be past one that was sought. */
  readonly cycle: number;
  readonly hasEnded: boolean;
  /** The position of the first program check, once it has been met. */
  readonly faultPosition: Position | undefined;
  /** The firmware that is loaded now, and all the firmware in the history. */
  readonly source: Source;
  readonly sources: readonly Source[];
  /** Goes to the start of a cycle, or to the end if that comes first. Returns false if it was stopped. */
  seek(cycle: number): PausableWork<boolean>;
  /** Goes on to the start of `until`, or to the end. Returns false if it was stopped. */
  play(until: number, observer: Observer): PausableWork<boolean>;
  /** An earlier cycle that is quick to seek. */
  checkpointBefore(cycle: number): number;
  /** Call it only at the start of a cycle. */
  isDeadlocked(): boolean;
  /** Whether a packet is yet to leave its terminal, is on its way, or has arrived. */
  findProgress(packet: number): "unsent" | "under way" | "delivered";
  /** Makes the change part of the history, and forgets any later change. */
  poke(poke: Poke): void;
}
