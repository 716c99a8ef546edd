/** A place in the source that a breakpoint is on, and the words that it is in any version of the firmware. */
import { diffArrays } from "diff";
import { expansionsAt } from "../../assembler/index.js";
import type { Place } from "../../emulator/index.js";
import {
  type Code,
  type Image,
  type Program,
  type SourceLine,
  listPrograms,
  splitLines,
} from "../../isa/index.js";
import {
  InputError,
  baseName,
  maximum,
  minBy,
  parseInteger,
  unknownName,
} from "../../support/index.js";

const codesOf = (program: Program): Code[] =>
  program.routine ? [program, program.routine] : [program];
const allCode = (image: Image): Code[] => listPrograms(image).flatMap(codesOf);
/** A word's own line, and the line of each macro, repeat or include that it is the first of. */
const listWordLines = (code: Code, address: number): SourceLine[] => [
  code.lines[address],
  ...expansionsAt(code, address).filter(({ beginsHere }) => beginsHere),
];
/** The numbers of a file's lines that produce a word. */
const codeLinesIn = (image: Image, file: string): number[] =>
  allCode(image)
    .flatMap((code) => code.lines.flatMap((_, address) => listWordLines(code, address)))
    .flatMap((each) => (each.file === file ? each.line : []));

/** `up` stands for `up[0]`, `up[1]` and so on. */
const isCalled = (name: string, label: string): boolean =>
  name === label || name.startsWith(`${label}[`);

/** The line of the first word that has this label. Each router's section may have the label, so `program` comes first. */
function findLabel(label: string, image: Image, program = image.program): SourceLine | undefined {
  for (const { labels, lines } of [...codesOf(program), ...allCode(image)]) {
    const found = labels.find(
      ({ name, address }) => isCalled(name, label) && address < lines.length,
    );
    if (found) return lines[found.address];
  }
  return undefined;
}

export function findFile(written: string, image: Image): string {
  const names = image.sources.map(({ name }) => name);
  const named =
    names.find((name) => name === written) ??
    names.find((name) => baseName(name) === baseName(written));
  if (named === undefined) throw new InputError(unknownName("file", written, names));
  return named;
}

export function listLabels(image: Image): string[] {
  return [...new Set(allCode(image).flatMap(({ labels }) => labels.map(({ name }) => name)))];
}

/** Where a line of one text is in an edited one. A line that was replaced is where its replacement is. */
export function followLine(before: string, after: string, line: number): number {
  if (before === after) return line;
  // Space and comments may change without the line being another.
  const [old, edited] = [before, after].map((text) =>
    splitLines(text).map((each) => each.replace(/\s+|(?:;|\/\/).*/g, "")),
  );
  const changes = diffArrays(old, edited);
  let [from, to] = [1, 1];
  for (const [at, { added, removed, count }] of changes.entries()) {
    if (!added && line < from + count) {
      const room = removed ? (changes.at(at + 1)?.added ? changes[at + 1].count : 1) : count;
      return to + Math.min(line - from, room - 1);
    }
    if (!added) from += count;
    if (!removed) to += count;
  }
  return to;
}

export class Location {
  /** The name of its file, and those of the files that have replaced that one. */
  private readonly files: Set<string>;
  private readonly byProgram = new WeakMap<Program, readonly Place[]>();

  private constructor(
    private readonly image: Image,
    private readonly line: SourceLine,
    readonly label?: string,
  ) {
    this.files = new Set([line.file]);
  }

  /** From `12`, `file:12` or a label. A bare number is a line of `file`. */
  static parse(text: string, image: Image, file = image.sources.at(0)?.name ?? ""): Location {
    const [, written, digits] = /^(?:(.+):)?(\d+)$/.exec(text) ?? [];
    if (digits === undefined) {
      const line = findLabel(text, image);
      if (line) return new Location(image, line, text);
      throw new InputError(`${unknownName("label", text, listLabels(image))}, or a line's number`);
    }
    const named = written === undefined ? file : findFile(written, image);
    const location = new Location(image, { file: named, line: parseInteger(digits) ?? 0 });
    if (location.lineIn(image)) return location;
    const last = maximum(codeLinesIn(image, named), 0);
    throw new InputError(
      `${named} has no instruction on or after line ${digits}${last > 0 ? `; its last is on line ${last}` : ""}`,
    );
  }

  /** Carries the location over when one program replaces another, perhaps under another name. */
  followInto(before: Image, after: Image): void {
    const [old, edited] = [before, after].map(({ sources }) => sources.at(0)?.name ?? "");
    if (this.files.has(old)) this.files.add(edited);
  }

  /** The line that it is on in `image`: the first with an instruction, from where its own line has gone. */
  lineIn(image: Image, program?: Program): SourceLine | undefined {
    const labelled = this.label && findLabel(this.label, image, program);
    if (labelled) return labelled;
    const before = this.image.sources.find(({ name }) => name === this.line.file);
    const after = image.sources.find(({ name }) => this.files.has(name));
    if (!before || !after) return undefined;
    const file = after.name;
    const from = followLine(before.text, after.text, this.line.line);
    const later = codeLinesIn(image, file).filter((line) => line >= from);
    return later.length > 0 ? { file, line: minBy(later, (line) => line) } : undefined;
  }

  /** A line in a macro or a `.repeat` is in several words. */
  placesIn(image: Image, program: Program): readonly Place[] {
    const known = this.byProgram.get(program);
    if (known) return known;
    const at = this.label && findLabel(this.label, image) ? undefined : this.lineIn(image);
    const places = codesOf(program).flatMap((code, index) => {
      const { labels, lines } = code;
      const addresses = at
        ? [...lines.keys()].filter((address) =>
            listWordLines(code, address).some(
              ({ file, line }) => file === at.file && line === at.line,
            ),
          )
        : labels
            .filter(({ name }) => this.label !== undefined && isCalled(name, this.label))
            .map(({ address }) => address);
      return addresses.map((address): Place => ({
        address,
        memory: index === 0 ? "handler" : "processor",
      }));
    });
    this.byProgram.set(program, places);
    return places;
  }
}
