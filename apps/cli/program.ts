/** Builds commander's parser, and its help, from the catalogue of commands. */
import { Command, type CommanderError, Help, type HelpConfiguration, Option } from "commander";
import { VERSION } from "../../experiments/index.js";
import { InputError, unknownName } from "../../support/index.js";
import { NETWORK_AND_OVERRIDES } from "./flags/run.js";
import { FLAG_GROUPS, type Flag } from "./flags/table.js";
import { EXIT, writeError, writeOutput } from "./host/terminal.js";
import { COMMAND_GROUPS, type Subcommand, allFlags } from "./subcommand.js";

const NETWORK_HELP = `
A network is a topology with optional parameters (mesh, mesh:k=16,n=2), an
experiment file (.yaml, .json), a BookSim2 file (.cfg), a graph (.dot, .gml,
.graphml, .json, .csv, .anynet), or a .rasm file that names its .topology.`;

/** A longer flag has a line to itself, which leaves the descriptions room at 80 columns. */
const WIDEST_TERM = 24;
/** With no more flags than this, `--help` shows them all in one list. */
const FEW_FLAGS = 12;

/** gdb writes `-ex` with a single dash. `--help-all` is `--help` with no flag left out. */
const SPELLINGS = new Map([
  ["-ex", "--ex"],
  ["--help-all", "--help"],
]);
const FIRST_STEPS = ["run", "route", "verify", "debug", "sweep", "new", "workbench"];

const HELP_LAYOUT: HelpConfiguration = {
  subcommandTerm: (command) => command.name(),
  formatItem(term, longest, description, helper) {
    const width = Math.min(longest, WIDEST_TERM);
    const row = (label: string): string =>
      Help.prototype.formatItem.call(helper, label, width, description, helper);
    return term.length > width ? `  ${term}\n${row("")}` : row(term);
  },
};

function examplesText(heading: string, examples: readonly string[]): string {
  return `\n${heading}:\n${examples.map((each) => `  flitwork ${each}`).join("\n")}`;
}

/**
 * A command has up to a hundred flags, and adding them all is a tenth of start-up. This keeps only those among `words`,
 * unless a word asks for help or is no flag's whole name. A `--no-` flag and its opposite decide a default, so they stay.
 */
function flagsUsed(flags: [string, Flag][], words: readonly string[]): [string, Flag][] {
  const unmatched = new Set(
    words.filter((word) => word.startsWith("-")).map((word) => word.split("=")[0]),
  );
  if (unmatched.has("--help") || unmatched.has("-h")) return flags;
  const negated = flags.map(([usage]) => usage).filter((usage) => usage.startsWith("--no-"));
  const used = flags.filter(([usage]) => {
    const matches = usage.split(/[ ,]/).filter((name) => unmatched.delete(name));
    return (
      matches.length > 0 ||
      negated.some((name) => name === usage || name === usage.replace("--", "--no-"))
    );
  });
  return unmatched.size === 0 ? used : flags;
}

/** Commander shows the groups in the order of their first flags. With the command line's `words`, only the flags that they need are added. */
export function addFlags(
  command: Command,
  definition: Subcommand,
  showsAll: boolean,
  words?: readonly string[],
): void {
  const order = [undefined, ...Object.keys(FLAG_GROUPS)];
  const all = allFlags(definition);
  const flags = (words ? flagsUsed(all, words) : all).sort(
    ([, a], [, b]) => order.indexOf(a.group) - order.indexOf(b.group),
  );
  const isFew = flags.length <= FEW_FLAGS;
  const isBrief = !isFew && !showsAll;
  for (const [usage, { help, brief = help, group, isCommon, isNegatable, parse }] of flags) {
    const option = new Option(usage, isBrief ? brief : help).hideHelp(
      isBrief && !!group && !isCommon,
    );
    if (group && !isFew) option.helpGroup(`${FLAG_GROUPS[group]}:`);
    if (parse) option.argParser((text, earlier) => parse(text, earlier as never));
    if (option.long === "--help") command.addHelpOption(option);
    else command.addOption(option);
    if (isNegatable) command.addOption(new Option(usage.replace("--", "--no-")).hideHelp());
  }
}

/** In place of commander's own errors, an unknown flag gets suggestions, and any other a pointer to the help. */
function explain(error: CommanderError, command: Command): never {
  if (error.exitCode === 0 || error.code === "commander.help") throw error;
  const typed = command.parent ? `flitwork ${command.name()}` : "flitwork";
  const [, unknown] = /^error: unknown option '([^=]*).*'$/s.exec(error.message) ?? [];
  // The `--no-` form of a negatable flag has no description, and is not suggested.
  const listed = command.options.filter(({ description }) => description);
  const known = ["--help", ...listed.flatMap(({ long }) => long ?? [])];
  if (known.includes(unknown)) throw new InputError(`${unknown} takes no value`);
  throw new InputError(
    unknown
      ? unknownName("flag", unknown, known, `${typed} --help-all`)
      : `${error.message.replace(/^error: /, "")}\nSee ${typed} --help.`,
  );
}

function addSubcommand(program: Command, definition: Subcommand): Command {
  const { name, group, summary, arguments: args = "", examples } = definition;
  const command = program
    .command(`${name} ${args}`.trim(), { hidden: !group })
    .usage(`${args} [options]`.trim())
    .description(summary);
  if (examples) command.addHelpText("after", examplesText("Examples", examples));
  if (group) command.helpGroup(`${COMMAND_GROUPS[group]}:`);
  return command.exitOverride((error) => explain(error, command));
}

/** Runs the command that `args` name, and returns its exit code. */
export async function runCommand(
  commands: readonly Subcommand[],
  args: readonly string[],
): Promise<number> {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const showsAll = args.slice(0, end).includes("--help-all");
  const words = args.map((word, at) => (at < end && SPELLINGS.get(word)) || word);
  const name = words.at(words[0] === "help" ? 1 : 0) ?? "help";
  const named = commands.find((each) => each.name === name);
  const listed = [...commands.filter(({ group }) => group).map((each) => each.name), "help"];
  if (!named && name !== "help" && !name.startsWith("-"))
    throw new InputError(unknownName("command", name, listed, "flitwork --help"));
  const program: Command = new Command("flitwork")
    .usage("<command> [options]")
    .description("Write routing programs, and run them on interconnection networks.")
    .version(VERSION, undefined, "Show the version")
    .helpOption("-h, --help", "Show this, or after a command, its common flags")
    .option("--help-all", "Show every flag of a command, or of all commands")
    .configureHelp(HELP_LAYOUT)
    .showSuggestionAfterError(false)
    .exitOverride((error) => explain(error, program))
    .configureOutput({ writeOut: writeOutput, writeErr: writeError, outputError: () => {} });
  const fullHelps: string[] = [];
  let code: number = EXIT.done;
  for (const definition of named ? [named] : commands) {
    const command = addSubcommand(program, definition).action(async () => {
      const takesOverrides = definition.arguments === NETWORK_AND_OVERRIDES;
      const overrides = takesOverrides && { overrides: command.args.slice(1) };
      code = await definition.run({ ...command.opts(), ...overrides }, ...command.args);
    });
    // The list of commands shows none of their flags.
    if (named ?? showsAll)
      addFlags(command, definition, showsAll, words[0] === "help" ? undefined : words);
    if (showsAll && definition.group) fullHelps.push(`\n\n${command.helpInformation().trimEnd()}`);
  }
  const firstSteps = FIRST_STEPS.flatMap(
    (first) => commands.find((each) => each.name === first)?.examples?.[0] ?? [],
  );
  const footer = `${NETWORK_HELP}\n${examplesText("Try", firstSteps)}${fullHelps.join("")}`;
  program
    .commandsGroup(`${COMMAND_GROUPS.help}:`)
    .helpCommand("help [command]", "Show a command's flags and examples")
    .addHelpText("after", footer);
  await program.parseAsync(words.length > 0 ? words : ["--help"], { from: "user" });
  return code;
}
