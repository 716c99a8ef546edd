/** Files are written whole or not at all: beside their place first, and then moved into it. */
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { type ExperimentInput, printExperiment } from "../../../experiments/index.js";
import { InputError } from "../../../support/index.js";
import { isProgramFile, isSameFile, tryTo } from "./files.js";
import { deferSignals } from "./signals.js";
import { writeAll, writeOutput } from "./terminal.js";

const BUFFER_CHARACTERS = 2 ** 16;
/** Machines that share a folder may give their processes the same ids. */
const WRITER = `${process.pid}-${Math.random().toString(36).slice(2)}`;
let staged = 0;

/** `/dev/stdout` may lead to a file that the shell has opened, which must not be replaced. */
export function isStandardOutput(path: string | undefined): boolean {
  return path === "-" || path === "/dev/stdout" || path === "/dev/fd/1";
}

export class OutputFile {
  /** It is undefined for standard output, and once it is closed. */
  private descriptor: number | undefined;
  /** The rename that commits the file. There is none for a device or a pipe, which cannot be replaced. */
  private move: readonly [temporary: string, target: string] | undefined;
  private pending = "";

  constructor(private readonly path: string) {
    if (!isStandardOutput(path)) tryTo(`write ${path}`, () => this.open());
  }

  write(data: string | Uint8Array): void {
    if (typeof data === "string" && (this.pending += data).length < BUFFER_CHARACTERS) return;
    this.flush();
    if (typeof data !== "string") this.send(data);
  }

  /** Finishes every file before it moves any. */
  static commit(files: readonly OutputFile[]): void {
    for (const file of files) {
      file.flush();
      file.close();
    }
    for (const { path, move } of files) if (move) tryTo(`write ${path}`, () => renameSync(...move));
  }

  /** It does nothing to a file that has been committed. */
  discard(): void {
    try {
      this.close();
    } finally {
      if (this.move) rmSync(this.move[0], { force: true });
    }
  }

  private open(): void {
    const { path } = this;
    const old = statSync(path, { throwIfNoEntry: false });
    if (old && !old.isFile()) {
      this.descriptor = openSync(path, "w");
      return;
    }
    if (isProgramFile(path)) throw new Error("the program is read from it; choose another name");
    // Moving a file into its place would take no notice of its being read-only.
    if (old) accessSync(path, constants.W_OK);
    const target = old ? realpathSync(path) : path;
    const temporary = join(dirname(target), `.flitwork-${WRITER}-${staged++}.tmp`);
    deferSignals();
    this.descriptor = openSync(temporary, "wx");
    this.move = [temporary, target];
    if (old) fchmodSync(this.descriptor, old.mode);
  }

  private flush(): void {
    this.send(this.pending);
    this.pending = "";
  }

  private send(data: string | Uint8Array): void {
    const { descriptor, path } = this;
    if (descriptor === undefined) writeOutput(data);
    else tryTo(`write ${path}`, () => writeAll(descriptor, data));
  }

  private close(): void {
    const { descriptor, path } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) tryTo(`write ${path}`, () => closeSync(descriptor));
  }
}

type FileContents = readonly (readonly [path: string, data: string | Uint8Array])[];

/** Writes all the files or none, and returns their paths. */
export function writeFiles(contents: FileContents): string[] {
  const files: OutputFile[] = [];
  try {
    for (const [path, data] of contents) files[files.push(new OutputFile(path)) - 1].write(data);
    OutputFile.commit(files);
    return contents.map(([path]) => path);
  } finally {
    for (const file of files) file.discard();
  }
}

export function writeInFolder(folder: string, contents: FileContents): string[] {
  return writeFiles(contents.map(([name, data]) => [join(folder, name), data]));
}

export const wrote = (paths: readonly string[]): string[] => paths.map((path) => `Wrote ${path}`);

/** As JSON if the file's name says so, and otherwise as YAML. */
export function experimentText(experiment: ExperimentInput, path = ""): string {
  return printExperiment(experiment, /\.json$/i.test(path) ? "json" : "yaml");
}

/** The files that `--svg` and `--dot` ask for. */
export function drawings(
  paths: { svg?: string; dot?: string },
  draw: (format: "svg" | "dot") => string,
): [path: string, text: string][] {
  return (["svg", "dot"] as const).flatMap((format) =>
    paths[format] === undefined ? [] : [[paths[format], draw(format)]],
  );
}

export const wouldOverwrite = (flag: string, file: string): InputError =>
  new InputError(`--${flag}: that would overwrite ${file}; choose another name`);

/** Refuses, before any long work, a flag's file that cannot be written or that would replace something needed. */
export function checkOutputs(
  outputs: Readonly<Record<string, string | undefined>>,
  inputs: readonly (string | undefined)[],
): void {
  const taken = inputs.filter((path): path is string => path !== undefined && existsSync(path));
  for (const [flag, path] of Object.entries(outputs)) {
    if (path === undefined) continue;
    if (/\.rasm$/i.test(path) || taken.some((other) => isSameFile(other, path)))
      throw wouldOverwrite(flag, path);
    if (/\.(?:png|jpe?g|gif|pdf|eps)$/i.test(path))
      throw new InputError(
        `--${flag}: ${path} would not be in the format that its name says; pictures are written as SVG, which a browser shows and rsvg-convert turns into PNG or PDF`,
      );
    checkWritable(path);
    taken.push(path);
  }
}

export function checkWritable(path: string): void {
  if (isStandardOutput(path)) return;
  tryTo(`write ${path}`, () => {
    const old = statSync(path, { throwIfNoEntry: false });
    if (old?.isDirectory()) throw Object.assign(new Error(), { code: "EISDIR" });
    if (old) accessSync(path, constants.W_OK);
    if (!old || old.isFile()) accessSync(dirname(old ? realpathSync(path) : path), constants.W_OK);
  });
}

/** Returns its path. */
export function makeFolder(path: string): string {
  tryTo(`write ${path}`, () => {
    if (statSync(path, { throwIfNoEntry: false })?.isFile())
      throw new Error("it is a file, not a folder");
    mkdirSync(path, { recursive: true });
    accessSync(path, constants.W_OK);
  });
  return path;
}
