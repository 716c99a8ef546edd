/**
 * Keeps a folder's figures those of its latest sweep or study. Each ends with a digest of its name and text, and only
 * a file that still matches its digest is ever replaced or removed.
 */
import { lstatSync, mkdirSync, readFileSync, readdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { digest } from "../host/digest.js";
import { tryTo } from "../host/files.js";
import { writeInFolder } from "../host/output-files.js";
import { printError } from "../host/terminal.js";
import type { NamedText } from "./draw.js";

const OUR_NAMES =
  /^(?:report\.html|(?:latency|throughput|dropped|curve-\d+-(?:distribution|channels|profile))\.svg)$/;
const digestPrefix = (name: string): string =>
  name.endsWith(".yaml") ? "# flitwork-study 1 " : "<!-- flitwork-figure 1 ";

function withDigest([name, text]: NamedText): NamedText {
  const ending = name.endsWith(".yaml") ? "\n" : " -->\n";
  return [name, text + digestPrefix(name) + digest(`${name}\n${text}`) + ending];
}

function isUntouched(folder: string, name: string): boolean {
  const path = join(folder, name);
  if (!lstatSync(path).isFile()) return false;
  const text = readFileSync(path, "utf8");
  return withDigest([name, text.slice(0, text.lastIndexOf(digestPrefix(name)))])[1] === text;
}

export function setAside(folder: string, name: string): void {
  const kept = join(folder, "kept");
  mkdirSync(kept, { recursive: true });
  let target = join(kept, name);
  for (let copy = 2; lstatSync(target, { throwIfNoEntry: false }); copy++)
    target = join(kept, name.replace(".", `-${copy}.`));
  renameSync(join(folder, name), target);
  printError(`${join(folder, name)} is not as Flitwork left it, so it has been moved to ${target}`);
}

export function tidying<T>(folder: string, action: () => T): T {
  return tryTo(`replace the files in ${folder}`, action);
}

/** Writes the figures, with the `data` files that need no digest, and removes the figures of an earlier sweep. */
export function replaceFigures(folder: string, figures: NamedText[], data: NamedText[]): void {
  const earlier = setAsideChanged(folder, (name) => OUR_NAMES.test(name));
  writeInFolder(folder, [...data, ...figures.map(withDigest)]);
  for (const name of earlier.filter((each) => !figures.some(([name]) => name === each)))
    tidying(folder, () => rmSync(join(folder, name), { force: true }));
}

export function writeWithDigests(folder: string, files: readonly NamedText[]): void {
  setAsideChanged(folder, (name) => files.some(([each]) => each === name));
  writeInFolder(folder, files.map(withDigest));
}

/** Sets aside each chosen file that the user has changed, and returns the names of the others. */
function setAsideChanged(folder: string, isChosen: (name: string) => boolean): string[] {
  return tidying(folder, () => {
    const present = readdirSync(folder).filter(isChosen);
    const untouched = present.filter((name) => isUntouched(folder, name));
    for (const name of present) if (!untouched.includes(name)) setAside(folder, name);
    return untouched;
  });
}
