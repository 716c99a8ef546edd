import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { fileText, streamText } from "../../formats/index.js";
import { run } from "../../index.js";
import { flitwork, inFolder } from "../helpers.js";

const TEXT = "Zürich,東京\n0,1\n";
const inPieces = (bytes, length) => ({ readPiece: (_, at) => bytes.subarray(at, at + length) });
const zeros = Buffer.alloc(700);

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\uFEFF${TEXT}`)],
  ["UTF-16", Buffer.from(`\uFEFF${TEXT}`, "utf16le")],
  ["big-endian UTF-16", Buffer.from(`\uFEFF${TEXT}`, "utf16le").swap16()],
  ["gzipped UTF-16", gzipSync(Buffer.from(`\uFEFF${TEXT}`, "utf16le"))],
  ["gzip padded with zeros", Buffer.concat([gzipSync(TEXT), zeros])],
  [
    "three gzip members, one empty",
    Buffer.concat([gzipSync(TEXT.slice(0, 4)), gzipSync(""), zeros, gzipSync(TEXT.slice(4))]),
  ],
])("%s gives the same text, whole or in pieces of any length", (_, bytes) => {
  expect(fileText(bytes, "f", 100)).toBe(TEXT);
  for (let length = 1; length < 50; length++)
    expect([...streamText("f", inPieces(bytes, length))].join("")).toBe(TEXT);
});

test("gzip data with any byte changed, or cut at any length, is refused", () => {
  const bytes = gzipSync(TEXT.repeat(9));
  // The first ten bytes are a header, of which gzip checks little. The last byte of the data may have spare bits.
  for (let at = 10; at < bytes.length; at++) {
    const changed = Buffer.from(bytes);
    changed[at] ^= 1;
    for (const damaged of [changed, bytes.subarray(0, at)])
      expect(() => fileText(damaged, "f.gz", 1e6)).toThrow(/f.gz: its gzip data is damaged/);
  }
  expect(() => fileText(Buffer.concat([bytes, Buffer.from(TEXT)]), "f.gz", 1e6)).toThrow("damaged");
});

test.each([
  ["leaves every row valid", "7,0,2,1"],
  ["makes a row invalid", "7,0,x,1"],
])("damage to a gzipped trace that %s is blamed on the checksum", (_, row) => {
  const text = Array.from({ length: 9000 }, (_, cycle) => `${cycle},0,1,1\n`).join("");
  const bytes = gzipSync(text, { level: 0 });
  bytes.write(row, bytes.indexOf("7,0,1,1"));
  const experiment = { network: "mesh:k=2", traffic: { trace: "t.csv.gz" } };
  expect(() => run(experiment, inPieces(bytes, 4096))).toThrow(/t.csv.gz: .*the checksum fails/);
});

test("the limit on a file's size holds for what gzip expands", () => {
  expect(() => fileText(gzipSync("a".repeat(2 ** 21)), "f.gz", 2 ** 20)).toThrow("limit of 1 MiB");
});

// The first bytes of what each program writes.
test.each([
  ["425a68393141592653593e2d6fe8", "compressed with bzip2"],
  ["fd377a585a000004e6d6b446", "compressed with xz"],
  ["28b52ffd2406310000", "compressed with Zstandard"],
  ["504b0304140006000800", "a workbook or a zip archive"],
  ["934e554d505901007600", "a Parquet, NumPy or HDF5 file"],
  ["7f454c46020101000000030000003e000100", "not a text file"],
])("a file that begins %s is named", (hex, format) => {
  for (const bytes of [Buffer.from(hex, "hex"), gzipSync(Buffer.from(hex, "hex"))])
    expect(() => fileText(bytes, "f", 100)).toThrow(`f is ${format}; Flitwork reads text`);
});

test("the command line reads a gzipped graph, and refuses names that are not in UTF-8", () => {
  const files = {
    "g.dot.gz": gzipSync("graph { a -- b -- c }"),
    "g.csv": Buffer.from("from,to\nZürich,Bern\nZärich,Bern\n", "latin1"),
    "g.yaml": Buffer.from("# café\nnetwork: { links: [[Zürich, Zärich]] }", "latin1"),
    "a.rasm": Buffer.from("; café\nBC B'1111\x92, 1", "latin1"),
  };
  inFolder(files, (folder) => {
    expect(flitwork("describe g.dot.gz --json", folder).json).toMatchObject({ routers: 3 });
    expect(flitwork("describe g.csv", folder).stderr).toMatch(/g.csv:2: .* save the file as UTF-8/);
    expect(flitwork("describe g.yaml", folder).stderr).toMatch(
      /g.yaml:2:.* save the file as UTF-8/,
    );
    expect(flitwork("asm a.rasm", folder).stderr).toMatch(/a.rasm:2:.* save the file as UTF-8/);
  });
});
