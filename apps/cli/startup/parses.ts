/** The bundled programs, parsed when the command line is built. */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseToSave } from "../../../assembler/index.js";
import { SOURCES } from "../../../programs/index.js";
import { unlessFailed } from "../host/unless-failed.js";
import { installation } from "./installation.js";

const pathOf = (file: string): string =>
  join(installation.parses, `${file.replaceAll("/", ".")}.json`);

export function saveParses(): void {
  mkdirSync(installation.parses, { recursive: true });
  for (const [file, text] of Object.entries(SOURCES))
    writeFileSync(pathOf(file), parseToSave(file, text));
}

export function readParse(file: string, text: string): string | undefined {
  if (SOURCES[file] !== text) return undefined;
  return unlessFailed(() => readFileSync(pathOf(file), "utf8"));
}
