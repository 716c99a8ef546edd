import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { PROGRAMS } from "../../programs/index.js";
import { ROOT, flitwork, read } from "../helpers.js";
import { pictures } from "./gallery.js";
import { PAGES, QUICK_PAGES, refreshed } from "./manual.js";

test.each(QUICK_PAGES)("every example and table in %s is as the product gives it", async (page) => {
  expect(await refreshed(page)).toBe(read(page));
});

test("the gallery has each topology's picture as it is drawn, and no other", () => {
  const drawn = pictures();
  expect(readdirSync(join(ROOT, "docs/pictures"))).toHaveLength(drawn.size);
  expect([...drawn].filter(([path, svg]) => read(path) !== svg).map(([path]) => path)).toEqual([]);
});

/** As GitHub makes them from headings. */
const anchorsOf = (page) =>
  [...read(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );

test.each(PAGES)("every link in %s leads to a file, and to any heading that it names", (page) => {
  const broken = [...read(page).matchAll(/\]\(([^)#:]*)(?:#([^)]*))?\)/g)].filter(
    ([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("the index has every page", () => {
  const pages = PAGES.filter((page) => /^docs\/(?!README)/.test(page));
  expect(pages.filter((page) => !read("docs/README.md").includes(`](${page.slice(5)})`))).toEqual(
    [],
  );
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
