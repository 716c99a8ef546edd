import { expect, test } from "vitest";
import { COMMANDS } from "../../apps/cli/commands/catalogue.js";
import { allFlags } from "../../apps/cli/subcommand.js";
import { flitwork, inFolder, read } from "../helpers.js";
import { commandNames } from "./surface.js";

test("every command's help has examples, and they run, one after another", () => {
  // An example may use a file that an earlier one wrote.
  const commands = commandNames();
  expect(commands).toEqual(COMMANDS.filter(({ group }) => group).map(({ name }) => name));
  const files = { "a.csv": read("examples/matrix-a.csv"), "b.csv": read("examples/matrix-b.csv") };
  inFolder(files, (folder) => {
    for (const command of commands) {
      const [, shown] = flitwork([command, "--help"]).stdout.split("\nExamples:\n");
      for (const [, example] of shown.matchAll(/^ {2}flitwork (.*)/gm)) {
        // That serves until it is stopped, and has its own test.
        if (example === "workbench") continue;
        const { status, stderr } = flitwork(example, folder);
        const findsFault = /no-dateline|^diagnose/.test(example);
        expect(status, `${example}\n${stderr}`).toBeLessThanOrEqual(Number(findsFault));
      }
    }
  });
});

test.each(commandNames())("the help of %s fits a screen, and --help-all has every flag", (name) => {
  const [brief, all] = ["--help", "--help-all"].map((flag) => flitwork([name, flag]).stdout);
  expect(brief.trimEnd().split("\n").length).toBeLessThanOrEqual(50);
  expect((brief + all).split("\n").filter((line) => line.length > 80)).toEqual([]);
  const usages = allFlags(COMMANDS.find((each) => each.name === name)).map(([usage]) => usage);
  expect(usages.filter((usage) => !all.includes(`\n  ${usage}`))).toEqual([]);
});

test("everyday commands and the load come first, and help can be asked for in each way", () => {
  expect(commandNames().slice(0, 2)).toEqual(["run", "sweep"]);
  const [run, sweep] = ["run", "sweep"].map((name) => flitwork([name, "--help"]).stdout);
  expect([run, sweep].map((text) => /^ {2}(--\S+)/m.exec(text)[1])).toEqual(["--load", "--loads"]);
  expect(run).not.toContain("--jam");
  expect(flitwork("help run").stdout).toBe(run);
  expect(flitwork("--help-all")).toMatchObject({
    status: 0,
    stderr: "",
    stdout: expect.stringMatching(/^Simulate:[^]*--jam[^]*Usage: flitwork multiply[^]*--faulty/m),
  });
});
