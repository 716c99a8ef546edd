/**
 * Standard output and error. A terminal is written through Node's stream, which gives a Windows console the UTF-16 that it
 * needs. A file or a pipe is given its bytes directly: Node's streams take milliseconds to load, and on a pipe they may queue
 * without bound while a run keeps the event loop waiting.
 */
import { fstatSync, writeSync } from "node:fs";
import { constants } from "node:os";
import { InputError } from "../../../support/index.js";

export const EXIT = { done: 0, fault: 1, badInput: 2, internal: 70, interrupted: 130 } as const;

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "a part of the path is not a folder",
  EISDIR: "it is a folder, not a file",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "your quota on the disk is used up",
  EFBIG: "it would be larger than a file may be here; see ulimit -f",
  EPIPE: "whatever was reading it has closed it",
  ENAMETOOLONG: "the name is too long",
};

export function reasonFor(error: unknown): string {
  // Node 20 has no name for this one.
  const isQuota = (error as NodeJS.ErrnoException).errno === -constants.errno.EDQUOT;
  return REASONS[isQuota ? "EDQUOT" : (errorCode(error) ?? "")] ?? (error as Error).message;
}

export function writeAll(descriptor: number, data: string | Uint8Array): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let at = 0; at < bytes.length;) {
    try {
      at += writeSync(descriptor, bytes, at);
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

const terminals = new Map<1 | 2, NodeJS.WriteStream | undefined>();

function findTerminal(descriptor: 1 | 2): NodeJS.WriteStream | undefined {
  // Not every version of Node can `fstat` a Windows console.
  if (process.platform !== "win32" && !fstatSync(descriptor).isCharacterDevice()) return undefined;
  const stream = descriptor === 1 ? process.stdout : process.stderr;
  // `write` reports a failure itself. With no listener, the stream would throw it again later.
  return stream.isTTY ? stream.on("error", () => {}) : undefined;
}

function terminalAt(descriptor: 1 | 2): NodeJS.WriteStream | undefined {
  if (!terminals.has(descriptor)) terminals.set(descriptor, findTerminal(descriptor));
  return terminals.get(descriptor);
}

export const isTerminal = (descriptor: 1 | 2): boolean => terminalAt(descriptor) !== undefined;

/** Node makes a terminal's stream blocking, so in either case nothing is left to be lost on exit. */
function write(descriptor: 1 | 2, data: string | Uint8Array): void {
  const terminal = terminalAt(descriptor);
  if (!terminal) return writeAll(descriptor, data);
  terminal.write(data);
  if (terminal.errored) throw terminal.errored;
}

let isRead = true;

/** False once a write has found that whoever read the output has gone, as `head` does. */
export const isOutputRead = (): boolean => isRead;

export function writeOutput(data: string | Uint8Array): void {
  try {
    if (isRead) write(1, data);
  } catch (error) {
    // With no reader, the exit code still tells the result.
    if (errorCode(error) === "EPIPE") isRead = false;
    else throw new InputError(`cannot write the output: ${reasonFor(error)}`);
  }
}

export function writeError(text: string): void {
  try {
    write(2, text);
  } catch {
    // There is nowhere left to report this.
  }
}

const STYLES: readonly (readonly [RegExp, number])[] = [
  [/(?<=^|: )error(?=:)|^(?:deadlocked|faulted|failed)\b|(?<=^ +\| +)\^+$/gm, 31],
  [/(?<=^|: )warning(?=:)|^(?:saturated|undecided)\b/gm, 33],
  [/^(?:ok|proven)\b/gm, 32],
  [/^=>.*|^\* +R\d.*|^(?:Break|Watch)point \d+/gm, 36],
];

/** Users' text cannot reach the terminal as control codes. Colour is added only on a terminal. */
function styled(text: string, descriptor: 1 | 2): string {
  const plain = text.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");
  if (process.env.NO_COLOR || process.env.TERM === "dumb" || !isTerminal(descriptor)) return plain;
  return STYLES.reduce(
    (coloured, [pattern, code]) => coloured.replace(pattern, `\x1b[1;${code}m$&\x1b[0m`),
    plain,
  );
}

export function print(lines: string | readonly string[]): void {
  writeOutput(`${styled([lines].flat().join("\n"), 1)}\n`);
}

export const jsonText = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

export function printJson(value: unknown): void {
  writeOutput(jsonText(value));
}

export function printError(text: string): void {
  writeError(`${styled(text, 2)}\n`);
}
