/**
 * Keeps a folder's figures those of its latest sweep or study. Each ends with a digest of its name and text, and only
 * a file that still matches its digest is ever replaced or removed.
 */
import { createHash } from "node:crypto";
import { lstatSync, mkdirSync, readFileSync, readdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../../support/index.js";
import { writeFiles } from "../host/output-files.js";
import { printError, reasonFor } from "../host/terminal.js";
import type { NamedText } from "./draw.js";

const OUR_NAMES =
  /^(?:report\.html|(?:latency|throughput|dropped|curve-\d+-(?:distribution|channels|profile))\.svg)$/;
const digestPrefix = (name: string): string =>
  name.endsWith(".yaml") ? "# flitwork-study 1 " : "<!-- flitwork-figure 1 ";

function withDigest([name, text]: NamedText): NamedText {
  const digest = createHash("sha256").update(`${name}\n${text}`).digest("hex").slice(0, 32);
  return [name, `${text}${digestPrefix(name)}${digest}${name.endsWith(".yaml") ? "" : " -->"}\n`];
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
  try {
    return action();
  } catch (error) {
    throw new InputError(`cannot replace the files in ${folder}: ${reasonFor(error)}`);
  }
}

export function replaceFigures(
  folder: string,
  figures: readonly NamedText[],
  write: (files: NamedText[]) => void,
): void {
  const earlier = tidying(folder, () => {
    const present = readdirSync(folder).filter((name) => OUR_NAMES.test(name));
    const ours = present.filter((name) => isUntouched(folder, name));
    for (const name of present) if (!ours.includes(name)) setAside(folder, name);
    return ours;
  });
  write(figures.map(withDigest));
  for (const name of earlier.filter((each) => !figures.some(([name]) => name === each)))
    tidying(folder, () => rmSync(join(folder, name), { force: true }));
}

/** A file that the user has changed is set aside first. */
export function writeWithDigests(folder: string, files: readonly NamedText[]): void {
  tidying(folder, () => {
    const present = new Set(readdirSync(folder));
    for (const [name] of files)
      if (present.has(name) && !isUntouched(folder, name)) setAside(folder, name);
  });
  writeFiles(files.map(withDigest).map(([name, text]) => [join(folder, name), text]));
}
