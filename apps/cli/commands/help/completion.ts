/** Completion for shells. Each script only hands the line to a hidden command, which answers from the tables. */
import { Option } from "commander";
import { FIELDS } from "../../../../experiments/index.js";
import { InputError, choicesOf, unknownName } from "../../../../support/index.js";
import { TOPOLOGIES } from "../../../../topology/index.js";
import { EXIT, writeOutput } from "../../host/terminal.js";
import { type Subcommand, allFlags, defineCommand, showResult } from "../../subcommand.js";

const HIDDEN_NAME = "complete-words";
/** A line of the answer that asks the shell to offer files' names too. Any other is a word, a tab and its description. */
const FILES = ":files";

const SCRIPTS: Readonly<Record<string, string>> = {
  bash: `# Add to ~/.bashrc: eval "$(flitwork completion bash)"
_flitwork() {
  local words word file
  # Bash's own words are split at each : and =, as in mesh:k=4, and $2 is only the last part.
  read -a words <<<"\${COMP_LINE:0:COMP_POINT}."
  local last=$((\${#words[@]} - 1))
  words[last]=\${words[last]%.}
  local kept=\${words[last]%"$2"}
  COMPREPLY=()
  while IFS=$'\\t' read -r word _; do
    if [[ $word != ${FILES} ]]; then
      COMPREPLY+=("\${word#"$kept"}")
    else
      while IFS= read -r file; do
        COMPREPLY+=("$file")
        compopt -o filenames 2>/dev/null
      done < <(compgen -f -- "$2")
    fi
  done < <(flitwork ${HIDDEN_NAME} -- "\${words[@]:1}" 2>/dev/null)
}
complete -F _flitwork flitwork`,
  zsh: `#compdef flitwork
# Add to ~/.zshrc, after compinit: eval "$(flitwork completion zsh)"
_flitwork() {
  local -a answer=(\${(f)"$(flitwork ${HIDDEN_NAME} -- "\${(@)words[2,CURRENT-1]}" "$PREFIX" 2>/dev/null)"})
  local -a names=(\${\${answer:#${FILES}}/$'\\t'/:})
  _describe flitwork names
  if (( $answer[(Ie)${FILES}] )); then
    compset -P '--*='
    _files
  fi
  (( compstate[nmatches] ))
}
compdef _flitwork flitwork`,
  fish: `# Add to ~/.config/fish/config.fish: flitwork completion fish | source
function __flitwork_answer
    set -l current (commandline -ct)
    flitwork ${HIDDEN_NAME} -- (commandline -opc)[2..] "$current" 2>/dev/null
end
complete -c flitwork -f -a '(__flitwork_answer | string match -v -- ${FILES})'
complete -c flitwork -F -n '__flitwork_answer | string match -q -- ${FILES}'`,
};

export const COMPLETION_COMMAND = defineCommand({
  name: "completion",
  arguments: "<bash|zsh|fish>",
  group: "help",
  summary: "Print a script that has a shell complete commands and flags",
  examples: ["completion bash"],
  run(flags, shell) {
    if (!Object.hasOwn(SCRIPTS, shell))
      throw new InputError(unknownName("shell", shell, Object.keys(SCRIPTS)));
    return showResult(flags, { script: SCRIPTS[shell] }, ({ script }) => script);
  },
});

/** What may stand for a placeholder, such as `<network>`, `<file|name>` or `<strict|paper>`. */
function valuesFor(placeholder: string, listed: readonly string[] = []): string[] {
  const choices = /<([a-z-]+(?:\|[a-z-]+)+)>/.exec(placeholder)?.[1].split("|") ?? [];
  return [
    ...listed,
    ...choices.filter((word) => !["n", "file", "name"].includes(word)),
    ...(/[<[]network/.test(placeholder)
      ? TOPOLOGIES.map(({ id, summary }) => `${id}\t${summary}`)
      : []),
    ...(/[<[](?:network|file|folder|\w+\.csv)/.test(placeholder) ? [FILES] : []),
  ];
}

/** All that may follow `before`, which are a command's words so far. `current` is the start of the next. */
function candidatesIn(command: Subcommand, before: readonly string[], current: string): string[] {
  const flags = allFlags(command).map(([usage, flag]) => ({ ...flag, option: new Option(usage) }));
  const valuesAfter = (word = ""): string[] | undefined => {
    const flag = flags.find(({ option }) => option.long === word || option.short === word);
    return flag && !flag.option.isBoolean() && !flag.option.negate
      ? valuesFor(
          flag.option.flags,
          flag.values ?? (flag.field && choicesOf(FIELDS[flag.field].schema())),
        )
      : undefined;
  };
  const [, joined] = /^(--[\w-]+)=/.exec(current) ?? [];
  if (joined)
    return (valuesAfter(joined) ?? []).map((each) => (each === FILES ? each : `${joined}=${each}`));
  const values = valuesAfter(before.at(-1));
  if (values && !current.startsWith("--")) return values;
  const placeholders = command.arguments?.split(" ") ?? [];
  const count = before.filter(
    (word, at) => !word.startsWith("-") && !valuesAfter(before[at - 1]),
  ).length;
  const placeholder = placeholders.at(count) ?? placeholders.find((each) => each.includes("..."));
  const offered =
    placeholder && !current.startsWith("-")
      ? valuesFor(placeholder, placeholder === placeholders[0] ? command.values?.() : [])
      : [];
  return offered.length > 0
    ? offered
    : flags.map(({ option, help, brief = help }) => `${option.long}\t${brief}`);
}

/** The commands are given as a function, because this command is one of them. */
export function wordCompleter(commands: () => readonly Subcommand[]): Subcommand {
  return {
    name: HIDDEN_NAME,
    arguments: "<words...>",
    summary: "Complete the last of these words",
    run(_, ...words) {
      const listed = commands().filter(({ group }) => group);
      const [[name, ...before], current] = [words.slice(0, -1), words[words.length - 1]];
      const command = listed.find((each) => each.name === name);
      const names = [...listed.map((each) => `${each.name}\t${each.summary}`), "help"];
      const first = current.startsWith("-") ? ["--help", "--help-all", "--version"] : names;
      const wantsName = words.length === 1 || (words.length === 2 && name === "help");
      const candidates = command ? candidatesIn(command, before, current) : wantsName ? first : [];
      for (const each of candidates)
        if (each === FILES || each.startsWith(current)) writeOutput(`${each}\n`);
      return EXIT.done;
    },
  };
}
