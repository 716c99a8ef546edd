import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PROGRAMS } from "../../programs/index.js";
import { ROOT, flitwork, read } from "../helpers.js";
import { pictures } from "./gallery.js";
import { QUICK_PAGES, refreshed } from "./manual.js";

test.each(QUICK_PAGES)("every example and table in %s is as the product gives it", async (page) => {
  expect(await refreshed(page)).toBe(read(page));
});

test("the gallery has each topology's picture as it is drawn", () => {
  const drawn = pictures();
  expect([...drawn].filter(([path, svg]) => read(path) !== svg).map(([path]) => path)).toEqual([]);
});

test.each(readdirSync(join(ROOT, "examples")).filter((file) => file.endsWith(".yaml")))(
  "examples/%s runs",
  (file) => {
    expect(flitwork(`run examples/${file} --json`).json.status).toBe("ok");
  },
);

test("each command that a bundled program suggests runs", () => {
  const commands = PROGRAMS.flatMap(({ file, source }) =>
    [...source.matchAll(/^; +flitwork (.*)$/gm)].map(([, args]) => [args, file]),
  );
  expect(commands.length).toBeGreaterThan(3);
  for (const [args, file] of commands)
    expect([args, flitwork(args).status]).toEqual([args, Number(file.startsWith("broken/"))]);
});
