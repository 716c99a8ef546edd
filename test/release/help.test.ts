import { expect, test } from "vitest";
import { EXAMPLES } from "../../apps/cli/examples.js";
import { flitwork, inFolder, read } from "../helpers.js";

test("every command's help has examples, and they run, one after another", () => {
  const commands = flitwork("--help")
    .stdout.split("Commands:")[1]
    .match(/(?<=^ {2})(?!help|flitwork)[a-z-]+/gm);
  expect(commands).toEqual(Object.keys(EXAMPLES));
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
