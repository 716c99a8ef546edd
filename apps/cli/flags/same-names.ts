/**
 * A bare name may be both a built-in's and a file's. The file wins if it is of a kind that could be meant, so a saved
 * report or a shell script of that name changes nothing. The tests of its kind are loose, so that a file with a mistake
 * in it is still chosen, and the mistake is reported.
 */
import { EXPERIMENT_KEYS, RESULT_FORMAT, isFileName } from "../../../experiments/index.js";
import { camelCase, graphFormatOf, readDataFile } from "../../../formats/index.js";
import { IMAGE_FORMAT } from "../../../isa/index.js";
import { PROGRAMS } from "../../../programs/index.js";
import { isMapping, unlessRefused } from "../../../support/index.js";
import { isRegular, readText } from "../host/files.js";
import { showNote } from "../host/host.js";

/** `source` is a program that does not name its topology. */
type Contents = "network" | "program" | "source" | "other";

/** Of the JSON that Flitwork writes, only an image and a run's result can be run. Its other reports have few of an experiment's fields. */
function classifyJson(name: string, text: string): Contents {
  const data = unlessRefused(() => readDataFile(text, name).data);
  if (!isMapping(data)) return "network";
  if (data.format === IMAGE_FORMAT) return "program";
  const keys = Object.keys(data);
  const fields = keys.filter((key) => EXPERIMENT_KEYS.includes(camelCase(key)));
  return data.format === RESULT_FORMAT || 2 * fields.length >= keys.length ? "network" : "other";
}

/** Returns `undefined` if there is no file of this name. */
function classifyFile(name: string): Contents | undefined {
  if (!isRegular(name)) return undefined;
  const text = unlessRefused(() => readText(name)) ?? "";
  if (text.startsWith("#!")) return "other";
  if (graphFormatOf(name, text)) return "network";
  if (/^\s*\{/.test(text)) return classifyJson(name, text);
  const isBookSim = /^\s*[a-z_]\w*\s*=/i.test(text.replace(/^[ \t]*(?:\/\/|#).*/gm, ""));
  if (isBookSim || /^[ \t]*(?:network|program):/m.test(text)) return "network";
  if (/^[ \t]*\.topology\s/im.test(text)) return "program";
  return /^[ \t]*(?:\.[a-z]+\s|(?:\w+:[ \t]*)?OUT\s)/im.test(text) ? "source" : "other";
}

/** Whether a network's name, which is also that of a built-in `kind`, means a file. */
export function meansFile(name: string, kind: "topology" | "program"): boolean {
  const contents = classifyFile(name);
  if (contents === undefined) return false;
  const isMeant = contents === "source" ? kind === "program" : contents !== "other";
  const other = kind === "topology" ? `write ${name}: with a colon` : "rename the file";
  showNote(
    `${name} is both a file here and a built-in ${kind}. ` +
      (isMeant
        ? `The file is used; for the ${kind}, ${other}`
        : `The ${kind} is used, since the file does not give a network`),
  );
  return isMeant;
}

/** A program as the library should be given it, for the library takes a bundled program before a file. */
export function programArgument<Given>(name: Given): Given | string {
  if (typeof name !== "string" || isFileName(name)) return name;
  // A topology's name may be left off the front of its program's.
  if (!PROGRAMS.some((each) => each.name === name || each.name.endsWith(`-${name}`))) return name;
  const contents = classifyFile(name);
  if (contents !== "program" && contents !== "source") return name;
  showNote(
    `${name} is both a file here and a built-in program. The file is used; for the program, rename the file`,
  );
  return `./${name}`;
}
