import { closeSync, openSync, readSync, statSync } from "node:fs";
import type { Host } from "../../../formats/index.js";
import { InputError } from "../../../support/index.js";
import { readBytes } from "./files.js";
import { reasonFor } from "./terminal.js";

const PIECE_BYTES = 2 ** 16;
/** A pipe can be read only once, and a trace is read twice. */
const MOST_PIPED_BYTES = 2 ** 28;

const piped = new Map<string, Uint8Array>();

/** It keeps no file open, as a reader may be left at any point. */
export const readPiece: NonNullable<Host["readPiece"]> = (path, offset) => {
  if (!piped.has(path) && offset === 0 && !isRegular(path))
    piped.set(path, readBytes(path, MOST_PIPED_BYTES));
  const whole = piped.get(path);
  if (whole) return whole.subarray(offset, offset + PIECE_BYTES);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    const piece = new Uint8Array(PIECE_BYTES);
    return piece.subarray(0, readSync(descriptor, piece, 0, PIECE_BYTES, offset));
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${reasonFor(error)}`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
};

/** Of a file that cannot be reached, `readBytes` says why. */
export function isRegular(path: string): boolean {
  try {
    return path !== "-" && statSync(path).isFile();
  } catch {
    return false;
  }
}
