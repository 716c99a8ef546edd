/** Each shell is started at a pseudo-terminal, and is sent keys as a user would type them. */
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CLI, lines } from "../helpers.js";

const SHELLS = {
  bash: ["bash --norc -i", 'eval "$(flitwork completion bash)"'],
  zsh: ["zsh -f -i", 'autoload -U compinit; compinit -u -D; eval "$(flitwork completion zsh)"'],
  fish: ["fish --no-config -i", "flitwork completion fish | source"],
};

/** It passes on the calls that completion makes. For any other, it shows the words that the shell gave. */
const RECORDER = lines(
  "#!/bin/sh",
  'case "$1" in completion|complete-words) exec "$NODE" "$CLI" "$@";; esac',
  'printf "words: "; printf "%s|" "$@"; echo " end"',
);

/** What is typed, and the words that result. */
const CASES = [
  ["swe\t", "sweep"],
  ["help perm\t", "help|permutations"],
  ["--vers\t", "--version"],
  ["run chord\t", "run|chordal-ring"],
  ["run mesh:k=4 --packet-f\t", "run|mesh:k=4|--packet-flits"],
  ["run mesh --wait-for-t\t", "run|mesh|--wait-for-tail-credit"],
  ["run mesh --help-a\t", "run|mesh|--help-all"],
  ["run mesh:k=4 --switching cu\t", "run|mesh:k=4|--switching|cut-through"],
  ["run mesh --traffic=torn\t", "run|mesh|--traffic=tornado"],
  ["run mesh --routing-delay f\t", "run|mesh|--routing-delay|firmware"],
  ["verify mesh --program mesh-odd-e\t", "verify|mesh|--program|mesh-odd-even"],
  ["run --load 0.1 --fairness chord\t", "run|--load|0.1|--fairness|chordal-ring"],
  ["sweep mesh chord\t", "sweep|mesh|chordal-ring"],
  ["study collinear-m\t", "study|collinear-matrix-array"],
  ["asm mesh-odd-e\t", "asm|mesh-odd-even"],
  ["completion-of-nothing chord\t", "completion-of-nothing|chord"],
  ["run zo\tm\t", "run|zone/my trial.yaml"],
  ["run mesh --program yo\t", "run|mesh|--program|yours.rasm"],
  ["run mesh --program=yo\t", "run|mesh|--program=yours.rasm"],
  ["run mesh --load yo\t", "run|mesh|--load|yo"],
  ["multiply a.csv yo\t", "multiply|a.csv|yours.rasm"],
];

const versionOf = (program) => spawnSync(program, ["--version"], { encoding: "utf8" }).stdout ?? "";

describe.each(Object.entries(SHELLS))("%s", (shell, [command, setUp]) => {
  const isSkipped =
    !process.env.CI && !(versionOf(shell) && /util-linux/.test(versionOf("script")));
  if (isSkipped)
    console.warn(`Skipping completion in ${shell}, which needs it and util-linux's script.`);

  test.skipIf(isSkipped)("completes commands, flags, names and files", async () => {
    const folder = mkdtempSync(join(tmpdir(), "flitwork-"));
    for (const name of ["bin", "zone"]) mkdirSync(join(folder, name));
    for (const name of ["yours.rasm", "zone/my trial.yaml"]) writeFileSync(join(folder, name), "");
    writeFileSync(join(folder, "bin/flitwork"), RECORDER, { mode: 0o755 });
    const PATH = `${join(folder, "bin")}:${process.env.PATH}`;
    const env = { PATH, HOME: folder, NODE: process.execPath, CLI, TERM: "dumb", SHELL: "/bin/sh" };
    const child = spawn("script", ["-qec", command, "/dev/null"], { cwd: folder, env });
    const closed = once(child, "close");
    let screen = "";
    child.stdout.on("data", (data) => (screen += data));
    const wordsAfter = async (keys) => {
      screen = "";
      child.stdin.write(`${keys}\r`);
      await expect.poll(() => screen, { timeout: 30_000, interval: 10 }).toMatch(/\| end/);
      return /words: (.*)\| end/.exec(screen)[1];
    };
    try {
      await wordsAfter(`${setUp}; flitwork ready`);
      for (const [keys, words] of CASES)
        expect.soft(await wordsAfter(`flitwork ${keys}`), keys).toBe(words);
    } finally {
      child.stdin.end("exit\r");
      const timer = setTimeout(() => child.kill("SIGKILL"), 5000);
      await closed;
      clearTimeout(timer);
      rmSync(folder, { recursive: true });
    }
  });
});
