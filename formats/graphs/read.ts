/** A graph from a file of any format. */
import { InputError } from "../../support/index.js";
import type { FullGraphSpec } from "../../topology/index.js";
import type { Host } from "../host.js";
import { checkRoomToRead } from "../room-to-read.js";
import { looksLikeAnynet, readAnynet } from "./anynet.js";
import { looksLikeDot, readDot } from "./dot.js";
import { Draft } from "./draft.js";
import { readEdgeList } from "./edge-list.js";

const READERS = { dot: readDot, anynet: readAnynet, csv: readEdgeList };
type Format = keyof typeof READERS;

const EXTENSIONS: Readonly<Record<Format, RegExp>> = {
  dot: /\.(?:dot|gv)$/i,
  anynet: /\.anynet$/i,
  csv: /\.(?:csv|tsv|edges|edgelist)$/i,
};

/** By its name, or else by its text. */
export function graphFormatOf(file: string, text = ""): Format | undefined {
  const named = (Object.keys(EXTENSIONS) as Format[]).find((each) => EXTENSIONS[each].test(file));
  if (named || /\.(?:ya?ml|json|cfg)$/i.test(file)) return named;
  if (looksLikeDot(text)) return "dot";
  if (looksLikeAnynet(text)) return "anynet";
  return /^\W*(?:from|source|src)"?[,;\t ]+"?(?:to|target|dst|dest)/i.test(text)
    ? "csv"
    : undefined;
}

export function readGraph(
  written: string,
  file: string,
  { onNote, memoryBytes }: Pick<Host, "onNote" | "memoryBytes">,
  format = graphFormatOf(file, written),
): FullGraphSpec {
  if (!format)
    throw new InputError(`${file} is not a graph in a known format; name it .dot, .anynet or .csv`);
  checkRoomToRead(written, file, format, memoryBytes);
  // eslint-disable-next-line no-control-regex -- old editors end a file with Ctrl-Z
  const text = written.replace(/^\uFEFF+|\x1A\s*$/g, "").replace(/\r+\n?/g, "\n");
  const draft = new Draft(file);
  const graph = READERS[format](text, draft);
  for (const note of draft.notes.values()) onNote?.(note);
  return graph;
}

/** `file` tells the format, unless the text does, and is named in errors. */
export function parseGraph(
  text: string,
  file = "-",
  options: Pick<Host, "onNote" | "memoryBytes"> = {},
): FullGraphSpec {
  return readGraph(text, file, options);
}
