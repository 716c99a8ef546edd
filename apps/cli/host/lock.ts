/** Keeps two commands, perhaps on two machines, from changing one folder at once. The lock is a file that names its holder. */
import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { setTimeout } from "node:timers/promises";
import { deferSignals } from "./signals.js";
import { errorCode } from "./terminal.js";

/** The holder touches the lock each second. One that is untouched for this long is that of a killed command. */
const STALE_MILLISECONDS = 20_000;

/** Returns the code of any error. A problem with the folder is reported later, when its files are written. */
function attempt(action: () => unknown): string | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    return errorCode(error);
  }
}

/** Only a process of this machine can be looked for. */
function holderHasGone(path: string): boolean {
  const code = attempt(() => {
    const [machine, id] = readFileSync(path, "utf8").split("\n");
    if (machine === hostname() && Number(id) > 0) process.kill(Number(id), 0);
  });
  return code === "ESRCH";
}

async function take(path: string, signal: AbortSignal | undefined): Promise<void> {
  const create = (): void => writeFileSync(path, `${hostname()}\n${process.pid}\n`, { flag: "wx" });
  // The holder's clock may be ahead of this one, so a lock is also stale if its time has stayed the same for long enough.
  let seen: { touched?: number; at: number } = { at: Date.now() };
  for (deferSignals(); attempt(create) === "EEXIST"; deferSignals()) {
    const touched = statSync(path, { throwIfNoEntry: false })?.mtimeMs;
    if (touched !== seen.touched) seen = { touched, at: Date.now() };
    const idle = Date.now() - Math.min(seen.at, touched ?? Infinity);
    if (idle > STALE_MILLISECONDS || holderHasGone(path)) {
      remove(path);
      return void attempt(create);
    }
    await setTimeout(50, undefined, { signal });
  }
}

function remove(path: string): void {
  attempt(() => rmSync(path, { force: true, recursive: true }));
}

/** If two commands ever hold the lock at once, the cost is a point that is run twice or a mix of two sweeps' files, each of them whole. */
export async function withLock<T>(
  path: string,
  action: () => T | Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  await take(path, signal);
  // The time comes from this machine's clock, as a file server's may differ.
  const touch = (): unknown => attempt(() => utimesSync(path, new Date(), new Date()));
  touch();
  const touching = setInterval(touch, 1000);
  try {
    return await action();
  } finally {
    clearInterval(touching);
    remove(path);
  }
}
