/** What the library may use of this machine. */
import { resolve } from "node:path";
import type { Host } from "../../../formats/index.js";
import { readFile, readPiece } from "./files.js";
import { availableBytes } from "./memory.js";
import { printError } from "./terminal.js";

export function host(): Host {
  return {
    readFile,
    readPiece,
    absolutePath: resolve,
    onNote: showNote,
    memoryBytes: availableBytes(),
  };
}

/** A file may be read more than once in a command, and its notes are shown once. */
const shown = new Set<string>();

export function showNote(note: string): void {
  if (shown.size < shown.add(note).size) printError(`note: ${note}`);
}
