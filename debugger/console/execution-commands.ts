/** The commands that move through the history. */
import { InputError, quote } from "../../support/index.js";
import type { Debugger, Direction, Stop } from "../debugger.js";
import type { PausableWork } from "../position.js";
import { addBreakpoint } from "./breakpoint-commands.js";
import { displayLines } from "./inspect-commands.js";
import {
  type DebugCommand,
  type Output,
  type Session,
  requireNetwork,
  numberFrom,
  packetNumber,
} from "./session.js";
import { stopLines } from "./stop-text.js";

/** Makes a move up to `count` times, and tells where that led. */
export function* moving(
  session: Session,
  move: (debug: Debugger) => PausableWork<Stop>,
  count = 1,
): PausableWork<Output> {
  const { debug } = session;
  const from = debug.position;
  let stop = yield* move(debug);
  for (let left = count - 1; left > 0 && ["moved", "breakpoint"].includes(stop.reason); left--) {
    const isPaused = yield debug.position.cycle;
    stop = isPaused ? { reason: "paused", breakpoints: [] } : yield* move(debug);
  }
  const result =
    debug.isAtEnd && stop.reason !== "limit" ? requireNetwork(session).result() : undefined;
  session.isAtFault ||=
    stop.reason === "check" || stop.reason === "deadlock" || !!(result?.fault ?? result?.deadlock);
  session.listed = undefined;
  const breakpoints = stop.breakpoints.map(({ number }) => number);
  return {
    lines: [...stopLines(debug, stop, from, result), ...displayLines(session)],
    data: { reason: stop.reason, breakpoints, result },
  };
}

const countFrom = (session: Session, text: string): number =>
  text === "" ? 1 : numberFrom(session, text, "the count", 1);

function repeatable(
  method: "step" | "hop" | "continue",
  direction: Direction,
): Pick<DebugCommand, "usage" | "repeats" | "run"> {
  return {
    usage: "[N]",
    repeats: true,
    run: (session, count) =>
      moving(session, (debug) => debug[method](direction), countFrom(session, count)),
  };
}

function noArgument(name: string, argument: string): void {
  if (argument !== "") throw new InputError(`found ${quote(argument)}, but ${name} takes nothing`);
}

function* restart(session: Session, argument: string, runsOn: boolean): PausableWork<Output> {
  noArgument(runsOn ? "run" : "restart", argument);
  const stop = yield* session.debug.restart();
  session.isAtFault = false;
  return yield* moving(session, function* (debug) {
    return runsOn ? yield* debug.continue("forward", true) : stop;
  });
}

export const EXECUTION_COMMANDS: readonly DebugCommand[] = [
  {
    name: "step",
    aliases: ["s", "si", "stepi", "ni", "nexti"],
    summary: "Execute one instruction of the packet that is followed",
    details: ["After an OUT, it leads to the packet's first instruction at its next router."],
    ...repeatable("step", "forward"),
  },
  {
    name: "reverse-step",
    aliases: ["rs", "rsi", "back"],
    summary: "Undo one instruction",
    ...repeatable("step", "backward"),
  },
  {
    name: "next",
    aliases: ["n", "hop"],
    summary: "Go on to the packet's next router",
    ...repeatable("hop", "forward"),
  },
  {
    name: "reverse-next",
    aliases: ["rn", "reverse-hop", "reverse-finish"],
    summary: "Go back to the packet's arrival here, or at the router before",
    ...repeatable("hop", "backward"),
  },
  {
    name: "finish",
    summary: "Go on to just after this router's OUT",
    run(session, argument) {
      noArgument("finish", argument);
      return moving(session, (debug) => debug.finish());
    },
  },
  {
    name: "cycle",
    usage: "[N]",
    summary: "Go on to the start of the next cycle",
    repeats: true,
    run: (session, count) =>
      moving(session, (debug) => debug.goto(debug.position.cycle + countFrom(session, count))),
  },
  {
    name: "reverse-cycle",
    usage: "[N]",
    summary: "Go back to the start of this cycle, or of the one before",
    repeats: true,
    run(session, count) {
      const { position, snapshot } = session.debug;
      const cycle = position.cycle - countFrom(session, count) + (snapshot ? 1 : 0);
      return moving(session, (debug) => debug.goto(Math.max(0, cycle)));
    },
  },
  {
    name: "goto",
    usage: "CYCLE|end",
    summary: "Go to the start of any cycle, past any breakpoint",
    words: () => ["end"],
    run(session, text) {
      const cycle = text === "end" ? 2 ** 31 - 1 : numberFrom(session, text, "the cycle", 0);
      return moving(session, (debug) => debug.goto(cycle));
    },
  },
  {
    name: "continue",
    aliases: ["c", "cont"],
    summary: "Go on to a breakpoint, a program check, a deadlock or the end",
    details: ["Ctrl-C pauses it. With N, it goes on to the Nth breakpoint."],
    ...repeatable("continue", "forward"),
  },
  {
    name: "reverse-continue",
    aliases: ["rc"],
    summary: "The same, backwards",
    ...repeatable("continue", "backward"),
  },
  {
    name: "until",
    aliases: ["u", "advance"],
    usage: "PLACE [if CONDITION]",
    summary: "Continue, and stop there too",
    *run(session, place) {
      const breakpoint = addBreakpoint(session, place, true);
      try {
        return yield* moving(session, (debug) => debug.continue("forward"));
      } finally {
        session.debug.breakpoints.delete([breakpoint]);
      }
    },
  },
  {
    name: "follow",
    usage: "PACKET|any",
    summary: "Choose the packet that step and next follow",
    details: ["Stopping at a handler also follows its packet."],
    words: () => ["any"],
    run(session, text) {
      const target = requireNetwork(session);
      const packet = (session.debug.focus =
        text === "any" ? undefined : packetNumber(session, text));
      if (packet === undefined) return ["The next step leads to whichever handler works next."];
      const progress = {
        unsent: "has not been sent yet",
        "under way": "is under way",
        delivered: "has left the network",
      };
      return [`Following packet ${packet}, which ${progress[target.findProgress(packet)]}.`];
    },
  },
  {
    name: "restart",
    aliases: ["start"],
    summary: "Begin again, with the firmware as it now is and no changes to registers",
    run: (session, argument) => restart(session, argument, false),
  },
  {
    name: "run",
    aliases: ["r"],
    summary: "Restart, and continue",
    run: (session, argument) => restart(session, argument, true),
  },
];
