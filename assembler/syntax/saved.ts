/** Building the parser takes longer than a short run does, so a host may keep the statements of the files that it ships. */
import { splitLines } from "../../isa/index.js";
import { parseFile } from "./blocks.js";
import type { Statement } from "./tree.js";

/** Gives what `parseToSave` gave for just this name and text, if it has that. */
type SavedParses = (file: string, text: string) => string | undefined;

let saved: SavedParses | undefined;

export function useSavedParses(lookUp: SavedParses): void {
  saved = lookUp;
}

export function savedParse(file: string, text: string): Statement[] | undefined {
  const json = saved?.(file, text);
  return json === undefined ? undefined : (JSON.parse(json) as Statement[]);
}

/** A file's statements as JSON. It throws if the file has a mistake. */
export function parseToSave(file: string, text: string): string {
  return JSON.stringify(
    parseFile(file, splitLines(text), (problem) => {
      throw problem;
    }),
  );
}
