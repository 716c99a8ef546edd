/** A bare name may be both a built-in's and a file's. The file wins if it is of a kind that could be meant. */
import { isFileName } from "../../../experiments/index.js";
import { graphFormatOf } from "../../../formats/index.js";
import { PROGRAMS } from "../../../programs/index.js";
import { unlessRefused } from "../../../support/index.js";
import { isRegular, readText } from "../host/files.js";
import { showNote } from "../host/host.js";

// These tests are loose, so that a file with a mistake in it is still chosen, and the mistake is reported.
const PROGRAM = /^\s*\{|^[ \t]*(?:\.[a-z]+\s|(?:\w+:[ \t]*)?OUT\s)/im;
const SETTINGS = /^[ \t]*(?:[a-z_]\w*[ \t]*=|(?:network|program):)/im;

/** The text of the file of this name, if there is one. It is empty if the file is not text. */
function textNamed(name: string): string | undefined {
  return isRegular(name) ? (unlessRefused(() => readText(name)) ?? "") : undefined;
}

/** Whether a network's name, which is also that of a built-in `kind`, means a file. */
export function meansFile(name: string, kind: "topology" | "program"): boolean {
  const text = textNamed(name);
  if (text === undefined) return false;
  const isMeant = PROGRAM.test(text) || SETTINGS.test(text) || !!graphFormatOf(name, text);
  const other = kind === "topology" ? `write ${name}: with a colon` : "rename the file";
  showNote(
    `${name} is both a file here and a built-in ${kind}. ` +
      (isMeant
        ? `The file is used; for the ${kind}, ${other}`
        : `The ${kind} is used, since the file holds no configuration, experiment, graph or program`),
  );
  return isMeant;
}

/** A program as the library should be given it, for the library takes a bundled program before a file. */
export function programArgument<Given>(name: Given): Given | string {
  if (typeof name !== "string" || isFileName(name)) return name;
  // A topology's name may be left off the front of its program's.
  const isBundled = PROGRAMS.some((each) => each.name === name || each.name.endsWith(`-${name}`));
  if (!isBundled || !PROGRAM.test(textNamed(name) ?? "")) return name;
  showNote(
    `${name} is both a file here and a built-in program. The file is used; for the program, rename the file`,
  );
  return `./${name}`;
}
