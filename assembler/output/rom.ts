/** Words as ROM files. Bytes are big-endian: the opcode comes first. */
import { splitLines } from "../../isa/index.js";
import { InputError, LIMITS, checkLimit, hex, quote, sum, upTo } from "../../support/index.js";

export const ROM_FORMATS = ["hex", "bin", "ihex"] as const;
export type RomFormat = (typeof ROM_FORMATS)[number];

const NEWLINE = 0x0a;

function toBytes(words: ArrayLike<number>): Uint8Array {
  const view = new DataView(new ArrayBuffer(4 * words.length));
  for (let at = 0; at < words.length; at++) view.setUint32(4 * at, words[at]);
  return new Uint8Array(view.buffer);
}

/** `hex` is one word to a line, as Verilog's `$readmemh` reads it; `ihex` is Intel HEX. */
export function writeRom(words: ArrayLike<number>, format: RomFormat): Uint8Array {
  if (format === "bin") return toBytes(words);
  // A large ROM has millions of lines, which would take many times its size as strings.
  const isHex = format === "hex";
  const bytes = new Uint8Array(isHex ? 9 * words.length : mostIntelBytes(4 * words.length));
  let length = 0;
  for (const line of isHex ? hexLines(words) : intelRecords(toBytes(words))) {
    for (let at = 0; at < line.length; at++) bytes[length++] = line.charCodeAt(at);
    bytes[length++] = NEWLINE;
  }
  return bytes.subarray(0, length);
}

function* hexLines(words: ArrayLike<number>): Generator<string> {
  for (let at = 0; at < words.length; at++) yield hex(words[at], 8);
}

/** A full record's line is 44 bytes. There is one for each 16 bytes, a shorter one for each 64 KiB, and one at the end. */
const mostIntelBytes = (bytes: number): number => 44 * Math.ceil(bytes / 16 + bytes / 0x10000 + 2);

enum RecordType {
  Data,
  End,
  Segment,
  Linear = 4,
}

function* intelRecords(bytes: Uint8Array): Generator<string> {
  const record = (type: RecordType, address: number, data: Iterable<number>): string => {
    const fields = [[...data].length, (address >> 8) & 0xff, address & 0xff, type, ...data];
    const checksum = -sum(fields) & 0xff;
    return `:${[...fields, checksum].map((byte) => hex(byte, 2)).join("")}`;
  };
  for (let at = 0; at < bytes.length; at += 16) {
    if (at > 0 && at % 0x10000 === 0)
      yield record(RecordType.Linear, 0, [at >>> 24, (at >> 16) & 0xff]);
    yield record(RecordType.Data, at, bytes.subarray(at, at + 16));
  }
  yield record(RecordType.End, 0, []);
}

function checkNotEmpty({ length }: ArrayLike<number>, file: string): void {
  if (length === 0) throw new InputError(`${file}: it holds no words`);
}

/** The words of a `bin` file. */
export function readBinaryRom(bytes: Uint8Array, file: string): number[] {
  if (bytes.length % 4 !== 0)
    throw new InputError(
      `${file}: its ${bytes.length} bytes are not a whole number of 4-byte words`,
    );
  checkNotEmpty(bytes, file);
  checkLimit(bytes.length / 4, LIMITS.wordsPerRouter, `words in ${file}`);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return upTo(bytes.length / 4).map((at) => view.getUint32(4 * at));
}

/** The words of a `hex` or `ihex` file. Addresses that it skips are zero. */
export function readTextRom(text: string, file: string): number[] {
  // eslint-disable-next-line no-control-regex -- old editors end a file with Ctrl-Z
  const lines = splitLines(text.replace(/\x1A\s*$/, ""));
  return /^\s*:/.test(text) ? readIntel(lines, file) : readVerilog(lines, file);
}

function readVerilog(lines: readonly string[], file: string): number[] {
  const words: number[] = [];
  let address = 0;
  let inComment = false;
  lines.forEach((line, at) => {
    for (const [token] of line.matchAll(/\/\/|\/\*|\*\/|[^\s/*]+|\S/g)) {
      if (inComment || token === "/*") inComment = token !== "*/";
      else if (token === "//") return;
      else {
        const [, mark, digits] =
          /^(@?)(?:0x)?([\da-f]{1,8})$/i.exec(token.replaceAll("_", "")) ?? [];
        if (!digits)
          throw new InputError(
            `${file}:${at + 1}: expected a word of up to 8 hexadecimal digits, but found ${quote(token)}`,
          );
        if (mark) address = parseInt(digits, 16);
        checkLimit(address + Number(!mark), LIMITS.wordsPerRouter, `words in ${file}`);
        if (!mark) words[address++] = parseInt(digits, 16);
      }
    }
  });
  checkNotEmpty(words, file);
  return Array.from(words, (word: number | undefined) => word ?? 0);
}

function readIntel(lines: readonly string[], file: string): number[] {
  const bytes = new Uint8Array(4 * LIMITS.wordsPerRouter);
  let [base, length] = [0, 0];
  for (const [at, line] of lines.map((each) => each.trim()).entries()) {
    if (line === "") continue;
    const refuse = (what: string): never => {
      throw new InputError(`${file}:${at + 1}: ${what}`);
    };
    if (!/^:(?:[\da-f]{2}){5,260}$/i.test(line))
      refuse(
        `expected an Intel HEX record, a colon and pairs of hexadecimal digits, but found ${quote(line)}`,
      );
    const fields = (line.slice(1).match(/../g) ?? []).map((pair) => parseInt(pair, 16));
    const data = fields.slice(4, -1);
    const type: RecordType = fields[3];
    if (fields[0] !== data.length)
      refuse(`the record says that it has ${fields[0]} bytes, but has ${data.length}`);
    if (sum(fields) % 256 !== 0) refuse("the record's checksum is wrong; the file may be damaged");
    if (type === RecordType.End) return readBinaryRom(bytes.subarray(0, length), file);
    if (type === RecordType.Segment || type === RecordType.Linear)
      base = (256 * data[0] + data[1]) * (type === RecordType.Linear ? 0x10000 : 16) || 0;
    if (type !== RecordType.Data) continue;
    const start = base + 256 * fields[1] + fields[2];
    checkLimit(Math.ceil((start + data.length) / 4), LIMITS.wordsPerRouter, `words in ${file}`);
    bytes.set(data, start);
    length = Math.max(length, start + data.length);
  }
  throw new InputError(`${file}: it has no end record, :00000001FF; the file may be cut short`);
}
