/** A handler as it is at one position, copied out of the target. */
import { createActor } from "xstate";
import {
  type Candidate,
  type Fault,
  type Place,
  type SourcePlace,
  type TraceStep,
  handlerChart,
  placeAt,
  traceStep,
} from "../emulator/index.js";
import type { Status } from "../isa/index.js";
import { stateName } from "../support/index.js";
import type { Position, PausableWork } from "./position.js";
import { scan } from "./search.js";
import { type Frame, Pause, type Target, type Visit } from "./targets/target.js";

export interface HandlerSnapshot {
  readonly position: Position;
  readonly visit: Visit;
  /** The handler's, or the local processor's while that answers a `MSG`. */
  readonly registers: Int32Array;
  /** The same registers before the last instruction, and when the header arrived. */
  readonly previous: Int32Array;
  readonly arrived: Int32Array;
  readonly status: Status;
  /** The instructions that the handler has executed for this header. */
  readonly instructions: number;
  /** The state of an XState actor that has been sent the handler's events. */
  readonly state: string;
  /** A control program's instruction is shown at the `MSG` that it answers. There is none at the visit's end. */
  readonly next: (Place & SourcePlace) | undefined;
  readonly last: TraceStep | undefined;
  readonly candidates: readonly Candidate[];
  readonly fault: Fault | undefined;
}

function liveState({ events }: Frame): string {
  const actor = createActor(handlerChart()).start();
  for (const type of events) actor.send({ type });
  return stateName(actor.getSnapshot().value);
}

/** Leaves the target exactly at the position, or at the end of its visit if that has fewer steps. */
export function* snapshotAt(
  target: Target,
  position: Position,
): PausableWork<HandlerSnapshot | undefined> {
  while (!(yield* target.seek(position.cycle)));
  if (position.visit < 0) return undefined;
  let snapshot: HandlerSnapshot | undefined;
  const history = new Map<object, { arrived: Int32Array; previous: Int32Array }>();
  let caller: Place = { address: 0, memory: "handler" };

  const atFrame = (visit: Visit, frame: Frame): undefined => {
    const { core, next, last, fault } = frame;
    const { image } = visit.source;
    const seen = history.get(core) ?? {
      arrived: core.registers.slice(),
      previous: core.registers.slice(),
    };
    history.set(core, seen);
    if (next?.memory === "handler") caller = next;
    if (next && frame.position.step < position.step) return void seen.previous.set(core.registers);
    snapshot = {
      position: frame.position,
      visit,
      registers: core.registers.slice(),
      ...seen,
      status: { ...core.status },
      instructions: core.instructions,
      state: liveState(frame),
      next: next && {
        ...next,
        ...placeAt(image, visit.program, next.memory === "controller" ? caller : next),
      },
      last:
        last && !last.core.halt ? traceStep(last.step, last.core, image, visit.program) : undefined,
      candidates: next?.memory === "processor" ? [] : [...core.candidates],
      fault,
    };
    throw new Pause();
  };
  const wants = ({ cycle, index }: Visit): boolean =>
    cycle === position.cycle && index === position.visit;
  yield* scan(target, position.cycle + 1, { wants, atFrame }, () => {});
  return snapshot;
}
