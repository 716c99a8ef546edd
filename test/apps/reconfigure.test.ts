import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { flitwork, inFolder } from "../helpers.js";

const STEPS = "--reconfigure 0:split=0,ways=4 --reconfigure 100:merge=4";
const RUN = `recmin:n=1,k=16 ${STEPS} --load 0.9 --warmup 0 --cycles 200`;

test("a run reports each change, and its report draws the windows", () =>
  inFolder({}, (folder) => {
    const args = `run ${RUN} --window-cycles 20 --report r.html`.split(" ");
    const { stdout } = flitwork(args, folder);
    expect(stdout).toMatch(
      /merge at router 4 at cycle 100: took \d+ cycles, leaving 256 crosspoints/,
    );
    expect(readFileSync(join(folder, "r.html"), "utf8")).toContain("Solid rules mark");
  }));

test("the debugger goes back across a change, and finds the same queues", () => {
  const commands = [
    "goto 90",
    "info router 4",
    "goto 150",
    "info router 4",
    "goto 90",
    "info router 4",
  ];
  const { stdout } = flitwork([
    "debug",
    ...RUN.split(" "),
    ...commands.flatMap((each) => ["--ex", each]),
  ]);
  const [before, after, again] = stdout
    .split("(flitwork) ")
    .filter((part) => part.startsWith("info"));
  expect(before).toMatch(/\d\/4/);
  expect(after).not.toMatch(/\d\/4/);
  expect(again.trim()).toBe(before.trim());
});
