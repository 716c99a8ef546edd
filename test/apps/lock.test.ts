import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { hostname, tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { afterAll, expect, test } from "vitest";
import { withLock } from "../../apps/cli/host/lock.js";

const folder = mkdtempSync(join(tmpdir(), "flitwork-"));
const lock = join(folder, ".lock");
afterAll(() => rmSync(folder, { recursive: true }));

/** Any wait throws. */
const withoutWaiting = () => withLock(lock, () => "done", AbortSignal.abort());

test("holders take turns, and leave nothing, even when they fail", async () => {
  const events = [];
  const hold = (name) =>
    withLock(lock, async () => {
      events.push(`${name} takes`);
      await setTimeout(80);
      events.push(`${name} leaves`);
      throw new Error(name);
    });
  await Promise.allSettled([hold("a"), hold("b")]);
  expect(events).toEqual(["a takes", "a leaves", "b takes", "b leaves"]);
  expect(readdirSync(folder)).toEqual([]);
});

test("the lock of a command that was killed here is taken at once, but not one from elsewhere", async () => {
  const { pid } = spawnSync(process.execPath, ["--version"]);
  writeFileSync(lock, `not-${hostname()}\n${pid}\n`);
  await expect(withoutWaiting()).rejects.toThrow("aborted");
  writeFileSync(lock, `${hostname()}\n${pid}\n`);
  expect(await withoutWaiting()).toBe("done");
});

test("so is an old one, even as a folder, which is how the first release made it", async () => {
  mkdirSync(lock);
  utimesSync(lock, 0, Date.now() / 1000 - 30);
  expect(await withoutWaiting()).toBe("done");
  expect(readdirSync(folder)).toEqual([]);
});
