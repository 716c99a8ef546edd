import { readFileSync, readdirSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { expect, test } from "vitest";
import { flitwork, inFolder, read } from "../helpers.js";
import { startServer } from "./browser.js";

/** The path goes just as it is written. */
function ask(url, path, method = "GET") {
  const { hostname, port } = new URL(url);
  return new Promise((resolve, reject) =>
    request({ hostname, port, path, method }, async (response) =>
      resolve([response.statusCode, Buffer.concat(await response.toArray()).toString()]),
    )
      .on("error", reject)
      .end(),
  );
}

test("the server gives out its own files, on loopback, and no others", async () => {
  const { url, stop } = await startServer();
  try {
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    expect(await ask(url, "/?from=course")).toEqual([
      200,
      read("apps/workbench/public/index.html"),
    ]);
    for (const path of [
      "/../cli.cjs",
      "/%2e%2e/%2e%2e/package.json",
      "/package.json",
      "//index.html",
      "/%",
      "/constructor",
    ])
      expect([path, (await ask(url, path))[0]]).toEqual([path, 404]);
    expect((await ask(url, "/", "POST"))[0]).toBe(405);
    const taken = flitwork(`workbench --port ${new URL(url).port}`);
    expect([taken.status, taken.stderr]).toEqual([
      2,
      expect.stringContaining("another program is using it"),
    ]);
  } finally {
    expect((await stop())[0]).toBe(0);
  }
});

test("--out can be written again, but spares another page", () => {
  inFolder({ "course/index.html": "<h1>Networks</h1>" }, (folder) => {
    const refused = flitwork("workbench --out course", folder);
    expect([refused.status, refused.stderr]).toEqual([
      2,
      expect.stringContaining("not a workbench"),
    ]);
    expect(readFileSync(join(folder, "course/index.html"), "utf8")).toBe("<h1>Networks</h1>");
    expect([1, 2].map(() => flitwork("workbench --out site", folder).status)).toEqual([0, 0]);
    expect(readdirSync(join(folder, "site"))).toContain("THIRD-PARTY-LICENCES.txt");
    expect(flitwork("workbench --port 70000").stderr).toContain(
      "--port: found 70000, but it must be a whole number from 0 to 65,535",
    );
  });
});
