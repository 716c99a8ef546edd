import fc from "fast-check";
import { expect, test } from "vitest";
import { assemble, execute } from "../../index.js";
import { PROGRAMS } from "../../programs/index.js";
import { lines } from "../helpers.js";

const doubling = (leaf, argument = "x") =>
  lines(
    ".macro m0 x",
    leaf,
    ".endm",
    ...Array.from(
      { length: 40 },
      (_, at) => `.macro m${at + 1} x\nm${at} ${argument}\nm${at} x\n.endm`,
    ),
    "m40 router",
  );

test.each([
  ["empty macros", doubling(""), /2\^20\) expansions/],
  ["macros of instructions", doubling("OUT 0"), /65,536 words/],
  ["macros of labels", doubling("a:\nb:"), /2\^23\) steps/],
  ["an argument that doubles", doubling(".const c = x", "x + x"), /1024 terms/],
  ["a macro that uses itself", ".macro m\nm\n.endm\nm", /limit of 64 levels/],
  ["a huge repeat", ".repeat i, 1 << 50\n.endr", /2\^20\) expansions/],
  ["one word too many", ".repeat 65537\nOUT 0\n.endr", /65,536 words/],
  ["deep brackets", `OUT ${"(".repeat(65)}1${")".repeat(65)}`, /limit of 64 levels/],
  ["many signs", `OUT ${"-".repeat(100_000)}1`, /limit of 64 levels/],
  ["a long sum", `OUT 0${"+0".repeat(100_000)}`, /1024 terms/],
  ["deep blocks", ".if 1\n".repeat(100_000), /limit of 64 levels/],
  ["a huge file", " ".repeat(2 ** 24 + 1), /16 MiB/],
  ["endless errors", "?\n".repeat(100_000), /too many errors/],
])("%s is refused, with the limit named", (_, source, message) => {
  expect(
    assemble({ source })
      .diagnostics.map((each) => each.message)
      .join("\n"),
  ).toMatch(message);
});

test("a circular include is refused, with the circle named", () => {
  const { diagnostics } = assemble({
    name: "a.rasm",
    source: '.include "b.rasm"',
    includes: { "b.rasm": '.include "./a.rasm"' },
  });
  expect(diagnostics).toMatchObject([
    { file: "b.rasm", message: expect.stringContaining("a.rasm includes b.rasm includes a.rasm") },
  ]);
});

test("what is just within a limit assembles", () => {
  expect(assemble(".repeat 65535\nCMP R1, R1\n.endr\nOUT 0").words).toHaveLength(65_536);
  expect(assemble(".repeat i, 1000000\n.if i == 5\nOUT 1\n.endif\n.endr").words).toHaveLength(1);
  expect(execute({ source: `OUT ${"(".repeat(64)}1${")".repeat(64)}` }).port).toBe(1);
});

function checkAssembly(source) {
  const { image, diagnostics } = assemble({ source });
  const count = source.split(/\r\n|[\r\n\u0085\u2028\u2029]/).length;
  expect(image === undefined).toBe(diagnostics.some(({ severity }) => severity === "error"));
  expect(
    diagnostics.filter(
      ({ line, column, length, message }) =>
        !(line >= 1 && line <= count && column >= 1 && length >= 0 && message),
    ),
  ).toEqual([]);
}

// prettier-ignore
const PIECES = [
  ".macro m a", ".macro", ".endm", "m", "a", "\\a", ".repeat i,", ".endr", ".if", ".elif", ".else", ".endif", ".router", "others", ".endrouter", ".processor", ".endprocessor",
  ".const", ".header", ".equ", ".reg", ".state", ".table", ".word", ".require", ".classes", ".escape", ".plo left,", ".protect", ".topology mesh", ".extension adaptive", ".include",
  "OUT", "CMP", "ADD", "MOV", "B", "BEQ", "BC", "MSG", "ECP", "LR", "OCC", "ALT", "R1", "R2", "R300", "x", "x:", "x =", "x[", "i", "dest", "router", "k", "random(", "coord(", "min(",
  "__proto__", "constructor", "0", "1", "2", "-1", "99999999999", "B'10'", '"s"', '"', "'", "#", ",", ",", "(", ")", "[", "]", "?", ":", "=", "+", "-", "/", "<<", "&&", ";", "7.", "\n", "\n", "\n", "\n",
];

test("fuzz: any run of tokens gives an image or diagnostics", () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...PIECES), { maxLength: 40, size: "max" }), (pieces) =>
      checkAssembly(pieces.join(" ")),
    ),
  );
});

test("fuzz: any text gives an image or diagnostics", () => {
  fc.assert(
    fc.property(
      fc.oneof(fc.string({ unit: "binary" }), fc.string({ size: "medium" })),
      checkAssembly,
    ),
  );
});

test("fuzz: a damaged program gives an image or diagnostics", () => {
  const edit = fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom("", ...PIECES));
  fc.assert(
    fc.property(
      fc.constantFrom(...PROGRAMS),
      fc.array(edit, { minLength: 1, maxLength: 4 }),
      ({ source }, edits) => {
        const tokens = source.replace(/;.*\n/g, "").match(/[\w.]+ *|\S *|\n/g);
        for (const [at, count, piece] of edits)
          tokens.splice(at % tokens.length, count, ` ${piece} `);
        checkAssembly(tokens.join(""));
      },
    ),
  );
});
