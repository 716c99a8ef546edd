import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { ROOT, read } from "../helpers.js";
import { FILES, PAGES } from "./manual.js";

const prose = (page) => read(page).replace(/^```.*?^```$/gms, "");

/** As GitHub makes them from headings. */
const anchors = (page) =>
  [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );

/** A page's relative links, each with the path of its target from the root. */
const links = (page) =>
  [...prose(page).matchAll(/\]\(([^)#:]*)(?:#([^)]*))?\)/g)].map(([text, file, anchor]) => ({
    text,
    target: file ? posix.join(posix.dirname(page), file) : page,
    anchor,
  }));

const linkedFrom = (pages) => new Set(pages.flatMap(links).map(({ target }) => target));

test.each([...PAGES, "CHANGELOG.md"])(
  "every link in %s leads to a file, and to any heading that it names",
  (page) => {
    const broken = links(page).filter(
      ({ target, anchor }) =>
        !existsSync(join(ROOT, target)) || (anchor && !anchors(target).includes(anchor)),
    );
    expect(broken.map(({ text }) => text)).toEqual([]);
  },
);

test("the manual's map links to every page", () => {
  const mapped = linkedFrom(["docs/README.md"]).add("docs/README.md");
  expect(FILES.filter((path) => path.endsWith(".md") && !mapped.has(path))).toEqual([]);
});

test("some page shows each picture", () => {
  const shown = linkedFrom(PAGES);
  expect(FILES.filter((path) => /\.(svg|png)$/.test(path) && !shown.has(path))).toEqual([]);
});
