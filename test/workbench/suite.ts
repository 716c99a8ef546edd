import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { Workbench, executablePath, launch, startServer } from "./browser.js";

/** Gives `it`, whose tests each get a new page; `open`, for more; and fails any that leaves an error in a console. */
export function inBrowser() {
  const isSkipped = !executablePath && !process.env.CI;
  if (isSkipped)
    console.warn("The workbench's browser tests are skipped: install Chromium, or set CHROMIUM.");
  const benches = [];
  let browser, server;
  beforeAll(
    async () =>
      void (isSkipped || ([browser, server] = await Promise.all([launch(), startServer()]))),
    60_000,
  );
  afterAll(() => Promise.all([browser?.close(), server?.stop()]), 60_000);
  afterEach(async () => {
    const used = benches.splice(0);
    await Promise.all(used.map(({ page }) => page.context().close()));
    expect(used.flatMap(({ problems }) => problems)).toEqual([]);
  });
  const open = async (url = server.url, options = {}) =>
    benches[benches.push(await Workbench.open(browser, url, options)) - 1];
  return { open, it: (name, body) => test.skipIf(isSkipped)(name, async () => body(await open())) };
}
