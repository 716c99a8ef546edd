/** Keeps two commands from both finding that a point is not queued, and both submitting it. */
import { mkdirSync, rmSync, statSync, utimes } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { errorCode } from "../terminal.js";

/** The holder touches the lock each second. One that is seen untouched for this long is that of a killed command. */
const STALE_MILLISECONDS = 15_000;

async function take(path: string, signal: AbortSignal): Promise<void> {
  // The file server's clock may not agree with this one, so only a change of time counts.
  let seen: { touched?: number; at: number } = { at: Date.now() };
  while (Date.now() - seen.at < STALE_MILLISECONDS) {
    try {
      return mkdirSync(path);
    } catch (error) {
      // Whatever else is wrong with the folder, writing will say it better.
      if (errorCode(error) !== "EEXIST") return;
    }
    const touched = statSync(path, { throwIfNoEntry: false })?.mtimeMs;
    if (touched !== seen.touched) seen = { touched, at: Date.now() };
    await setTimeout(100, undefined, { signal });
  }
}

/** If it ever lets two through, the cost is points that are run twice, and never a wrong one. */
export async function withLock<T>(
  path: string,
  signal: AbortSignal,
  action: () => Promise<T>,
): Promise<T> {
  await take(path, signal);
  const touching = setInterval(() => utimes(path, new Date(), new Date(), () => {}), 1000);
  try {
    return await action();
  } finally {
    clearInterval(touching);
    rmSync(path, { force: true, recursive: true });
  }
}
