/**
 * Loads a bundle with the bytecode that the build saved for it. Start-up takes time in proportion to the code that is
 * loaded, so the everyday commands have a bundle of their own, and large libraries are loaded only when they are used.
 */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import type * as Everyday from "../everyday.js";
import type * as Main from "../main.js";

interface Bundles {
  readonly cli: typeof Main;
  readonly everyday: typeof Everyday;
}

/** Each library is an ordinary CommonJS module in this folder. The two bundles are already wrapped as functions, which saves a copy. */
const LIBRARY = "./libraries/";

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

/** The scripts that have been loaded, by the path of their bytecode. */
export const scripts = new Map<string, Script>();

function savedBytecode(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/** A module that is loaded when one of its exports is first read. The bundler's own test for `__esModule` does not count. */
function onDemand(load: () => object): object {
  let loaded: object | undefined;
  const get = (_: object, key: PropertyKey): unknown =>
    key === "__esModule" ? undefined : Reflect.get((loaded ??= load()), key);
  return new Proxy({}, { get });
}

/** Another version of Node refuses the bytecode, and compiles the text. */
function load(file: string, folder: string, require: NodeJS.Require): object {
  const filename = join(folder, file);
  const bytecode = filename.replace(/cjs$/, "bytecode");
  const text = readFileSync(filename, "latin1");
  const source = file.startsWith(LIBRARY)
    ? `(function (module) {const { exports } = module;${text}\n})`
    : text;
  const script = new Script(source, { filename, cachedData: savedBytecode(bytecode) });
  scripts.set(bytecode, script);
  const libraries = new Map<string, object>();
  const requireLazily = (other: string): unknown => {
    if (SELDOM_NEEDED.includes(other)) return onDemand(() => require(other) as object);
    if (!other.startsWith(LIBRARY)) return require(other);
    const library = libraries.get(other) ?? onDemand(() => load(other, folder, require));
    libraries.set(other, library);
    return library;
  };
  const module = { exports: {} };
  (script.runInThisContext() as (...args: unknown[]) => void)(module, requireLazily, folder);
  return module.exports;
}

export function loadBundle<Name extends keyof Bundles>(
  name: Name,
  folder: string,
  require: NodeJS.Require,
): Bundles[Name] {
  return load(`${name}.cjs`, folder, require) as Bundles[Name];
}
