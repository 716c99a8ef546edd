/** The commands that set and manage breakpoints. */
import { programsOf, registerNames } from "../../isa/index.js";
import { InputError, aligned } from "../../support/index.js";
import type { Breakpoint, Trigger } from "../breakpoints/breakpoints.js";
import { Location, labelsOf } from "../breakpoints/locations.js";
import { Expression, type Scope, namesIn, registerNamesIn } from "../expressions.js";
import {
  type DebugCommand,
  type Session,
  firstWord,
  networkOf,
  numberFrom,
  packetNumber,
} from "./session.js";

/** The program that is here comes first; then every other router's, and those of any other firmware in the run. */
function scopesOf({ debug }: Session): Scope[] {
  const { source, program } = debug.scope;
  const others = [source, ...debug.target.sources].flatMap((each) =>
    programsOf(each.image).map((program) => ({ source: each, program })),
  );
  return [{ source, program }, ...others];
}

/** What `attempt` gives for the first item that it suits; or else its complaint about the first. */
function firstThatSuits<Item, Result>(
  items: readonly Item[],
  attempt: (item: Item) => Result,
): Result {
  const problems = [];
  for (const item of items) {
    try {
      return attempt(item);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(error);
    }
  }
  throw problems[0];
}

/** A name that no program has is refused now, and not when the breakpoint is met. */
function conditionFrom(session: Session, text: string): Expression {
  const condition = new Expression(text);
  firstThatSuits(scopesOf(session), (scope) => condition.valueIn(scope));
  return condition;
}

function splitAtIf(text: string): [place: string, condition: string | undefined] {
  const match = /(?:^|\s)if\b\s*/.exec(text);
  return match
    ? [text.slice(0, match.index).trim(), text.slice(match.index + match[0].length)]
    : [text, undefined];
}

/** A reprogrammed run has several programs, and the place may be in any. */
function locationFrom({ debug }: Session, text: string): Location {
  const { image } = debug.scope.source;
  const images = [image, ...debug.target.sources.map((source) => source.image)];
  return firstThatSuits(images, (each) =>
    Location.parse(text, each, each === image ? debug.snapshot?.next?.file : undefined),
  );
}

export function addBreakpoint(
  session: Session,
  argument: string,
  isTemporary: boolean,
): Breakpoint {
  const { debug } = session;
  const [place, written] = splitAtIf(argument);
  const [word, rest] = firstWord(place);
  const condition = written === undefined ? undefined : conditionFrom(session, written);
  let trigger: Trigger;
  if (word === "packet" && rest !== "")
    trigger = { kind: "packet", packet: packetNumber(session, rest) };
  else if (word === "router" && rest !== "") {
    const router = numberFrom(
      session,
      rest,
      "the router",
      0,
      networkOf(session).network.graph.routers - 1,
    );
    trigger = { kind: "arrival", router };
  } else if (
    (place === "check" || place === "deadlock") &&
    !labelsOf(debug.scope.source.image).includes(place)
  ) {
    if (condition) throw new InputError(`break ${place} takes no condition`);
    trigger = { kind: place };
  } else if (place === "" && condition) trigger = { kind: "arrival" };
  else {
    const { next } = debug.snapshot ?? {};
    if (place === "" && !next)
      throw new InputError("say where, as in break 12, break LABEL or break packet 3");
    trigger = {
      kind: "line",
      location: locationFrom(session, place || `${next?.file}:${next?.line}`),
    };
  }
  return debug.breakpoints.add(trigger, condition, isTemporary);
}

function triggerText({ debug }: Session, trigger: Trigger): string {
  switch (trigger.kind) {
    case "line": {
      const images = [debug.scope.source, ...debug.target.sources].map(({ image }) => image);
      const at = images
        .map((image) =>
          trigger.location.lineIn(
            image,
            image === debug.scope.source.image ? debug.scope.program : undefined,
          ),
        )
        .find(Boolean);
      const line = at ? `${at.file}:${at.line}` : "a line that is gone";
      return `at ${trigger.location.label ? `${trigger.location.label}, ${line}` : line}`;
    }
    case "arrival":
      return `when a header reaches ${trigger.router === undefined ? "any handler" : `router ${trigger.router}`}`;
    case "packet":
      return `when packet ${trigger.packet} reaches a handler or its terminal`;
    case "watch":
      return `when ${trigger.register} changes`;
    default:
      return trigger.kind === "check" ? "at a program check" : "when a deadlock forms";
  }
}

const described = (session: Session, { trigger, condition }: Breakpoint): string =>
  triggerText(session, trigger) + (condition ? `, if ${condition.text}` : "");

const added = (session: Session, breakpoint: Breakpoint): string =>
  `${breakpoint.trigger.kind === "watch" ? "Watchpoint" : "Breakpoint"} ${breakpoint.number} ${described(session, breakpoint)}`;

function suitsFirmware({ debug }: Session, { trigger, condition }: Breakpoint): boolean {
  const { source } = debug.scope;
  if (trigger.kind === "line" && !trigger.location.lineIn(source.image)) return false;
  const watched = trigger.kind === "watch" ? new Expression(trigger.register) : undefined;
  try {
    firstThatSuits(programsOf(source.image), (program) =>
      [watched, condition].map((each) => each?.valueIn({ source, program })),
    );
    return true;
  } catch {
    return false;
  }
}

export function breakpointLines(session: Session): string[] {
  const rows = session.debug.breakpoints.all.map((each) => [
    String(each.number),
    !each.isEnabled ? "off" : each.isTemporary ? "once" : "on",
    described(session, each) +
      (suitsFirmware(session, each) ? "" : "; the firmware now loaded lacks this"),
  ]);
  return rows.length > 0 ? aligned(rows, [0]) : ["No breakpoint is set."];
}

/** Those that are numbered, or all. */
function chosen(session: Session, text: string): Breakpoint[] {
  const { breakpoints } = session.debug;
  const numbers = text.split(/[\s,]+/).filter(Boolean);
  return numbers.length === 0
    ? breakpoints.all
    : numbers.map((each) => breakpoints.get(numberFrom(session, each, "the breakpoint", 1)));
}

function switching(name: string, isEnabled: boolean): DebugCommand {
  return {
    name,
    usage: "[N …]",
    summary: `Switch breakpoints ${isEnabled ? "on" : "off"}`,
    run(session, text) {
      for (const breakpoint of chosen(session, text)) breakpoint.isEnabled = isEnabled;
      return breakpointLines(session);
    },
  };
}

const placeWords = ({ debug: { scope } }: Session): string[] => [
  ...labelsOf(scope.source.image).flatMap((label) => [label.split("[")[0], label]),
  ...["check", "deadlock", "if"],
  ...namesIn(scope),
];

export const BREAKPOINT_COMMANDS: readonly DebugCommand[] = [
  {
    name: "break",
    aliases: ["b", "catch"],
    usage: "PLACE [if CONDITION]",
    summary: "Stop at a line, a label, a packet, a router, a check or a deadlock",
    details: [
      "break 12, break FILE:12     before that line, in each of its expansions",
      "break east                  before a label; up stands for up[0], up[1], …",
      "break packet 7              as that packet reaches each handler, and its terminal",
      "break router 9              as any header reaches one of that router's handlers",
      "break if CONDITION          as any header reaches any handler",
      "break check, break deadlock (these two stop a run anyway)",
      "A condition is any expression that print takes: break east if router == 9 && dest == 63",
    ],
    words: placeWords,
    run: (session, argument) => [added(session, addBreakpoint(session, argument, false))],
  },
  {
    name: "tbreak",
    usage: "PLACE [if CONDITION]",
    summary: "Stop there once",
    words: placeWords,
    run: (session, argument) => [added(session, addBreakpoint(session, argument, true))],
  },
  {
    name: "watch",
    usage: "REGISTER [if CONDITION]",
    summary: "Stop after any instruction that changes a register",
    words: ({ debug }) => registerNamesIn(debug.scope),
    run(session, argument) {
      const { breakpoints } = session.debug;
      const [name, condition] = splitAtIf(argument);
      if (name === "") throw new InputError("name a register, as in watch R1");
      const register = firstThatSuits(scopesOf(session), (scope) => {
        const number = new Expression(name).registerIn(scope);
        return registerNames(scope.source.image, scope.program).get(number) ?? `R${number}`;
      });
      const test = condition === undefined ? undefined : conditionFrom(session, condition);
      return [added(session, breakpoints.add({ kind: "watch", register }, test))];
    },
  },
  {
    name: "condition",
    usage: "N [CONDITION]",
    summary: "Change or remove a breakpoint's condition",
    run(session, argument) {
      const [number, text] = firstWord(argument);
      const breakpoint = session.debug.breakpoints.get(
        numberFrom(session, number, "the breakpoint", 1),
      );
      breakpoint.condition = text === "" ? undefined : conditionFrom(session, text);
      return [added(session, breakpoint)];
    },
  },
  {
    name: "delete",
    aliases: ["d"],
    usage: "[N …]",
    summary: "Delete breakpoints; with no number, all",
    run(session, text) {
      session.debug.breakpoints.delete(chosen(session, text));
      return [];
    },
  },
  switching("disable", false),
  switching("enable", true),
];
