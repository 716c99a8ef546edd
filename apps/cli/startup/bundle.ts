/** Loads the bundled command line with the bytecode that the build saved, which halves start-up. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import type * as Main from "../main.js";

const BUNDLE = "cli.cjs";
export const BYTECODE = "cli.bytecode";

function savedBytecode(folder: string): Buffer | undefined {
  try {
    return readFileSync(join(folder, BYTECODE));
  } catch {
    return undefined;
  }
}

/** These are slow to load, and few commands need them. */
const SELDOM_NEEDED = [
  "node:child_process",
  "node:http",
  "node:v8",
  "node:readline",
  "node:crypto",
  "node:timers/promises",
  "pako",
  "node:worker_threads",
  "piscina",
];

function onDemand(name: string, require: NodeJS.Require): object {
  return new Proxy({}, { get: (_, key) => Reflect.get(require(name) as object, key) as unknown });
}

/** Another version of Node refuses the bytecode, and compiles the text. */
export function loadBundle(folder: string, require: NodeJS.Require): [typeof Main, Script] {
  const filename = join(folder, BUNDLE);
  const script = new Script(readFileSync(filename, "latin1"), {
    filename,
    cachedData: savedBytecode(folder),
  });
  const module = { exports: {} };
  (script.runInThisContext() as (...args: unknown[]) => void)(
    module,
    (name: string) =>
      SELDOM_NEEDED.includes(name) ? onDemand(name, require) : (require(name) as unknown),
    folder,
  );
  return [module.exports as typeof Main, script];
}
