/** Reads JSON or YAML, and remembers where each value was written. */
import { LineCounter, isMap, isNode, isScalar, isSeq, parseDocument, visit } from "yaml";
import { type FieldPath, InputError, quote } from "../support/index.js";

export interface DataFile {
  readonly data: unknown;
  /** `file:line:column` of a field, or of the nearest one around it that was written. */
  readonly locate: (field: FieldPath) => string;
}

/** `packet-flits` and `packet_flits` both mean `packetFlits`. */
export function camelCase(name: string): string {
  return name.replace(/[-_]([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

/** Every letter that is not valid UTF-8 is decoded as U+FFFD, so two such names could be taken for one. */
export const isUndecoded = (name: string): boolean => name.includes("\uFFFD");
export const undecoded = (name: string): string =>
  `${quote(name)} is not in UTF-8; save the file as UTF-8`;

export function readDataFile(written: string, file: string): DataFile {
  // eslint-disable-next-line no-control-regex -- old editors end a file with Ctrl-Z
  const plain = written.replace(/^\uFEFF|\x1A\s*$/g, "").replace(/\r\n?/g, "\n");
  // An example may be copied with its Markdown fence. The lines keep their numbers.
  const whole = plain.replace(/^```.*/gm, "");
  // Lines of comment above JSON are not JSON, but YAML has comments.
  const text = whole.replace(/^(?:[ \t]*\/\/.*\n)+/, (comments) => comments.replace(/\/\//g, "# "));
  const locate = (field: FieldPath): string => file + placeOf(text, field);
  try {
    // Much faster than the YAML parser on a long list of packets.
    return { data: JSON.parse(text), locate };
  } catch {
    return { data: readYaml(text, file), locate };
  }
}

function parse(text: string): [ReturnType<typeof parseDocument>, (offset: number) => string] {
  const lineCounter = new LineCounter();
  // Text pasted from a web page is often indented with non-breaking spaces.
  const document = parseDocument(text.replace(/\u00A0/g, " "), {
    lineCounter,
    prettyErrors: false,
    logLevel: "silent",
  });
  return [
    document,
    (offset) => `:${lineCounter.linePos(offset).line}:${lineCounter.linePos(offset).col}`,
  ];
}

function readYaml(text: string, file: string): unknown {
  try {
    const [document, place] = parse(text);
    const [error] = document.errors;
    if (error)
      throw new PlacedError(
        `${file}${place(error.pos[0])}: this is not valid ${/\.json$/i.test(file) ? "JSON" : "YAML"}: ${error.message}`,
      );
    visit(document, {
      Scalar(_, { value, range }) {
        // Text of several lines is a program, in whose comments such letters do no harm.
        if (typeof value === "string" && isUndecoded(value) && !value.includes("\n"))
          throw new PlacedError(`${file}${place(range?.[0] ?? 0)}: ${undecoded(value)}`);
      },
      Alias(_, alias, around) {
        const { source, range } = alias;
        const named = around.filter((node) => isNode(node) && node.anchor === source);
        if (named.some((node) => node === alias.resolve(document)))
          throw new PlacedError(
            `${file}${place(range?.[0] ?? 0)}: *${source} is inside the value that it stands for; write that value out`,
          );
      },
    });
    return document.toJS();
  } catch (error) {
    if (error instanceof InputError || !(error instanceof Error)) throw error;
    throw new PlacedError(`${file}: this cannot be read as YAML or JSON: ${error.message}`);
  }
}

function placeOf(text: string, field: FieldPath): string {
  if (text.length > 2 ** 20) return "";
  const [document, place] = parse(text);
  let node: unknown = document.contents;
  let offset: number | undefined;
  for (const step of field) {
    const pair = isMap(node)
      ? node.items.find(
          ({ key }) => isScalar(key) && camelCase(String(key.value)) === camelCase(String(step)),
        )
      : undefined;
    node = isSeq(node) && typeof step === "number" ? node.items[step] : pair?.value;
    const marked = pair?.key ?? node;
    if (!isNode(marked)) break;
    offset = marked.range?.[0];
  }
  return offset === undefined ? "" : place(offset);
}

/** Runs `action`, and puts the place in the file before any error about one of its fields. */
export function inFile<T>(file: Pick<DataFile, "locate">, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError) || error.name !== "InputError") throw error;
    throw new PlacedError(`${file.locate(error.field)}: ${error.message}`);
  }
}

/** An error that already says where it is. */
export class PlacedError extends InputError {
  override name = "PlacedError";
}
