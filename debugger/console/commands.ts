/** Every command of the debugger. This table drives `help`, completion and the manual. */
import { aligned, unlessRefused } from "../../support/index.js";
import { BREAKPOINT_COMMANDS } from "./breakpoint-commands.js";
import { EDIT_COMMANDS } from "./edit-commands.js";
import { EXECUTION_COMMANDS } from "./execution-commands.js";
import { INSPECT_COMMANDS } from "./inspect-commands.js";
import { type DebugCommand, type Session, firstWord, lookUp } from "./session.js";

export const QUIT: DebugCommand = {
  name: "quit",
  aliases: ["q", "exit"],
  summary: "Leave",
  run: () => [],
};

const HELP: DebugCommand = {
  name: "help",
  aliases: ["h", "?"],
  usage: "[COMMAND]",
  summary: "This list, or more about one command",
  words: () => COMMANDS.map(({ name }) => name),
  run(_, argument) {
    const [word] = firstWord(argument);
    if (word === "") return overview();
    const command = lookUp("command", word, COMMANDS);
    const { name, aliases = [], usage = "", summary, details = [] } = command;
    return [
      `${name} ${usage}`.trim(),
      `${summary}.`,
      ...details,
      ...(aliases.length > 0 ? [`Also: ${aliases.join(", ")}`] : []),
    ];
  },
};

const GROUPS = {
  Moving: EXECUTION_COMMANDS,
  Stopping: BREAKPOINT_COMMANDS,
  Looking: INSPECT_COMMANDS,
  Changing: EDIT_COMMANDS,
  Other: [HELP, QUIT],
};

export const COMMANDS: readonly DebugCommand[] = Object.values(GROUPS).flat();

function overview(): string[] {
  const rows = aligned(
    COMMANDS.map(({ name, aliases, usage = "", summary }) => [
      `  ${name} ${usage}`,
      aliases?.[0] ?? "",
      summary,
    ]),
  );
  return [
    ...Object.entries(GROUPS).flatMap(([title, { length }]) => [title, ...rows.splice(0, length)]),
    "A command may be shortened while it stays unique. An empty line repeats a move, and Tab completes.",
  ];
}

/** The command that a line begins with, and what follows it. */
export function parseCommand(line: string): [command: DebugCommand, argument: string] {
  const [word, argument] = firstWord(line);
  return [lookUp("command", word.toLowerCase() || line, COMMANDS), argument];
}

/** The words that could complete the line's last word, and the part of it that has been typed. */
export function completions(session: Session, line: string): [string[], string] {
  const [begun] = /(?<![\w[\]-])[\w[\]-]*$/.exec(line) ?? [""];
  const [word] = firstWord(line);
  const words =
    line.trimStart() === begun
      ? COMMANDS.map(({ name }) => name)
      : unlessRefused(() => lookUp("command", word, COMMANDS).words?.(session));
  const found = [...new Set(words)].filter((each) => each.startsWith(begun));
  return [found.length === 1 ? [`${found[0]} `] : found, begun];
}
