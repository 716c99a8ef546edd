/** The commands that change what is being debugged. */
import { formatDiagnostics } from "../../assembler/index.js";
import { InputError } from "../../support/index.js";
import { Expression, registerNamesIn } from "../expressions.js";
import type { PausableWork } from "../position.js";
import { breakpointLines } from "./breakpoint-commands.js";
import { type DebugCommand, type Output, type Session, evaluateText } from "./session.js";
import { whereLines } from "./stop-text.js";

function* set(session: Session, argument: string): PausableWork<Output> {
  const [, name, value] =
    /^(?:var(?:iable)?\s+(?!=))?([^=]*[^=\s])\s*=(?!=)\s*(.+)$/s.exec(argument) ?? [];
  if (!value) throw new InputError("write a register, = and a value, as in set R1 = 10");
  yield* session.debug.set(new Expression(name), new Expression(value));
  session.isAtFault = false;
  return [`${name} = ${evaluateText(session, name)}`];
}

function* reload(session: Session, file: string): PausableWork<Output> {
  const { debug, chosen } = session;
  const before = { ...chosen };
  if (file !== "") chosen.program = file.replace(/^(["'])(.*)\1$/, "$2");
  try {
    const { restartedFor, warnings } = yield* debug.reload();
    session.isAtFault = debug.target.isDeadlocked();
    session.listed = undefined;
    const stuck =
      "The deadlock has already formed, and stays. Type run to start again with this firmware.";
    return [
      ...(warnings.length > 0 ? [formatDiagnostics(warnings)] : []),
      restartedFor ? `Reloaded, and back at the start, since ${restartedFor}.` : "Reloaded.",
      ...(session.isAtFault ? [stuck] : []),
      ...(debug.breakpoints.all.length > 0 ? breakpointLines(session) : []),
      ...whereLines(debug),
    ];
  } catch (error) {
    if (before.program === undefined) delete chosen.program;
    else chosen.program = before.program;
    throw error;
  }
}

export const EDIT_COMMANDS: readonly DebugCommand[] = [
  {
    name: "set",
    usage: "REGISTER = EXPRESSION",
    summary: "Change a register here",
    details: [
      "The change becomes part of the history: going back undoes it, and coming forward makes it again.",
      "A header travels on with it, and a .state keeps it. A constant has it for this header only.",
    ],
    words: ({ debug }) => registerNamesIn(debug.scope),
    run: set,
  },
  {
    name: "reload",
    usage: "[FILE|NAME]",
    summary: "Read the firmware again, or another, and go on with that",
    details: [
      "It takes over at once in every router, and the header that is at the handler begins again.",
      "If its headers, classes or escapes differ, the run restarts. Breakpoints follow their lines.",
    ],
    run: reload,
  },
];
