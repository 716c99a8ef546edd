import { expect, test } from "vitest";
import { flitwork, inFolder, read } from "../helpers.js";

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
