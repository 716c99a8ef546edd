import { expect, test } from "vitest";
import { assemble, execute, route } from "../../index.js";
import { lines } from "../helpers.js";

function words(source, options) {
  const { words, diagnostics } = assemble(
    typeof source === "string" ? { source } : source,
    options,
  );
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return words;
}

const PLAIN = lines("CMP R1, #-1", "BC B'1000', done", "OUT 0x1", "done: OUT 2");

test.each([
  ["lower case", PLAIN.toLowerCase()],
  ["CRLF and a byte-order mark", `\uFEFF${PLAIN.replaceAll("\n", "\r\n")}`],
  ["old Macintosh line ends", PLAIN.replaceAll("\n", "\r")],
  ["tabs", PLAIN.replaceAll(" ", "\t")],
  ["non-breaking spaces", PLAIN.replaceAll(" ", "\u00A0")],
  ["typographic quotes and minus", PLAIN.replace("'1000'", "‘1000’").replace("-", "−")],
  ["comments", PLAIN.replaceAll("\n", " ; it's “so” €\n").replace(";", "//")],
  ["a terminal's colours", PLAIN.replaceAll("OUT", "\x1b[1;32mOUT\x1b[0m")],
  ["a bare binary mask", PLAIN.replace("B'1000'", "1000")],
  ["a decimal mask", PLAIN.replace("B'1000'", "8")],
  ["a branch's spelling", PLAIN.replace("BC B'1000',", "beq")],
  [
    "remarks",
    lines(
      "CMP R1, #-1 (is it -1?)",
      "BC B'1000', done (equal)",
      "OUT 1 (it's X; go (east))",
      "done: OUT 2 (R1 == 0) ; and",
    ),
  ],
  [
    "line numbers and a signed label",
    lines("1. CMP R1, #-1", "2.\tBC B'1000', +Y", "3. OUT 1", "10. + Y: OUT 2"),
  ],
  ["no last line end", PLAIN.trimEnd()],
])("a program with %s assembles as the plain one", (_, source) => {
  expect(words(source)).toEqual([0x03010200, 0x0a800003, 0x0b000001, 0x0b000002]);
});

test("a full 32-bit mask assembles", () => {
  expect(execute("AND R1, #0xFFFFFFFF, R2\nOUT 0", { set: { R1: -5 } }).registers.R2).toBe(-5);
});

test("an .equ is a value and not text, and # takes the whole operand", () => {
  const source = lines(
    ".equ a = 1 + 2",
    "MOV R2, #3 * a",
    "AND R1, #~(1 << a | 1), R3",
    "OUT a - 1",
  );
  expect(execute(source, { set: { R1: 0xff } })).toMatchObject({
    port: 2,
    registers: { R2: 9, R3: 0xf6 },
  });
});

test("the allocator shares constants, avoids numbered registers, and keeps headers first", () => {
  const source = lines(
    ".reg t",
    ".header a = src",
    ".header b = dest",
    "ADD a, #2 + 2, R3",
    "ADD b, #4, t",
    "OUT t",
  );
  expect(words(source)).toEqual([0x01010503, 0x01020504, 0x0b800004]);
});

test("all 256 registers can be used, and no more", () => {
  const source = (constants) => lines(`.repeat i, ${constants}`, "CMP R1, #i", ".endr", "OUT 0");
  expect(words(source(255)).at(-2)).toBe(0x03010000);
  expect(execute(source(255)).registers.R0).toBe(254);
  expect(assemble(source(256)).diagnostics[0].message).toMatch(/needs 257 registers/);
});

test("a macro's argument may be a value, a register, a label, a new name or a mnemonic", () => {
  const source = lines(
    ".macro test branch, reg, limit, target, name, port = 7",
    ".const name = limit * 3",
    "  CMP reg, name",
    "  \\branch target",
    "  OUT port",
    ".endm",
    "  test BGT, R1, 1 + 2, big, nine",
    "big: OUT nine",
  );
  expect([9, 10].map((R1) => execute(source, { set: { R1 } }).port)).toEqual([7, 9]);
});

test("an argument keeps the meaning that it has where the macro is used", () => {
  const source = lines(
    ".macro skip to",
    "B to",
    "next: OUT 1",
    ".endm",
    "skip next",
    "next: OUT 2",
  );
  expect(execute(source).port).toBe(2);
});

test("a macro may use itself, and its labels are its own each time", () => {
  const source = lines(
    ".macro search low, high",
    ".if high - low == 1",
    "  OUT low",
    ".else",
    ".equ middle = (low + high) / 2",
    "  CMP dest, #middle",
    "  BGE upper",
    "  search low, middle",
    "upper: search middle, high",
    ".endif",
    ".endm",
    "search 0, 11",
  );
  const all = [...Array(11).keys()];
  expect(all.map((dest) => execute(source, { set: { dest } }).port)).toEqual(all);
});

test("a body's scratch register is shared by its expansions", () => {
  const source = lines(
    ".repeat 300",
    ".reg t",
    "ADD dest, #1, t",
    "MOV dest, t",
    ".endr",
    "OUT dest",
  );
  expect(execute(source).port).toBe(300);
});

test("a label does not hide the network's name where a value is wanted", () => {
  expect(execute(lines(".topology mesh", "B local", "local: OUT local")).port).toBe(4);
});

test.each([
  "R1: Routing tag C1 = 0;\nC2 = 1 (one)",
  "C1 = 0x0; C2 = 1 ; C3 = 2",
  "R1: Routing tag (d); C1 = 0; C2 = 1.",
])("the legend %j declares two constants", (legend) => {
  expect(
    assemble(lines(legend, "CMP C1, C2", "BC B 1000, 2", "OUT 0")).image.program,
  ).toMatchObject({
    words: [0x03020300, 0x0a800002, 0x0b000000],
    constants: [{ value: 0 }, { value: 1 }],
  });
});

test(".if takes one of its branches", () => {
  const source = (n) =>
    lines(
      `.equ n = ${n}`,
      ".if n == 0",
      "OUT 10",
      ".elif n == 1",
      "OUT 11",
      ".else",
      "OUT 12",
      ".endif",
    );
  expect([0, 1, 2].map((n) => execute(source(n)).port)).toEqual([10, 11, 12]);
});

test("a program's names hide the network's, and headers and constants use earlier ones", () => {
  const source = lines(
    ".topology mesh:k=4",
    ".equ k = k / 2",
    ".table t = 5, 6, 7, 8",
    ".const x = router % 4",
    ".const y = t[x] * k",
    ".header a = dest + x",
    ".header b = a * 2",
    "OUT local",
  );
  expect(execute(source, { set: { router: 6, dest: 1 } })).toMatchObject({
    registers: { y: 14, R1: 3, R2: 6 },
  });
});

test("each random that is written is one draw, however often its value is used", () => {
  const source = lines(
    ".macro twice r",
    ".header c = r",
    ".header d = r",
    ".endm",
    ".header a = random(1000000)",
    ".header b = random(1000000)",
    "twice random(1000000)",
    "OUT 0",
  );
  const { a, b, c, d } = execute(source).registers;
  expect(new Set([a, b, c]).size).toBe(3);
  expect(d).toBe(c);
});

test("includes are found from the file that names them", () => {
  const includes = {
    "lib/a.rasm": '.include "b.rasm"',
    "lib/b.rasm": ".include ../c.rasm",
    "c.rasm": "OUT 3",
  };
  expect(words({ source: '.include "lib/a.rasm"', includes })).toEqual([0x0b000003]);
});

test(".word places any word, and takes labels", () => {
  expect(words(lines(".word 0x0AF00000 | end, -1", "end: OUT 0"))).toEqual([
    0x0af00002, 0xffffffff, 0x0b000000,
  ]);
});

test("each router gets the common lines and its own section", () => {
  const program = lines(
    ".topology ring:k=4",
    "  CMP dest, #router",
    "  BNE onward",
    "  OUT local",
    ".repeat r, 2",
    ".router r",
    ".const way = r",
    "onward: OUT way",
    ".endrouter",
    ".endr",
    ".router others",
    "onward: MOV R9, #0",
    "  OUT R9",
    ".endrouter",
  );
  expect(
    route({ program }, 2, 1).path.map(({ port, instructions }) => [port, instructions]),
  ).toEqual([
    [0, 4],
    [0, 4],
    [0, 3],
    [2, 3],
  ]);
  expect(route({ program }, 1, 0).path[0].port).toBe(1);
});

test("limits on words and registers apply to each router apart", () => {
  const source = lines(
    ".topology ring:k=3",
    ".repeat r, 3",
    ".router r",
    ".repeat i, 30000",
    "CMP dest, #200 * r + i % 200",
    ".endr",
    "OUT 0",
    ".endrouter",
    ".endr",
  );
  expect(assemble(source).image.routerPrograms.map(({ program }) => program.words.length)).toEqual([
    30001, 30001, 30001,
  ]);
});

test.each([
  ["mesh", 3, 7],
  ["hypercube", 4, 4],
  ["figure-9", 3, 7],
  ["again: SUB R1, #1, R1\nCMP R1, #0\nBGT again\nOUT 0", 4, null],
])("%j takes %d to %d instructions", (program, bestInstructions, worstInstructions) => {
  expect(assemble(program).cost).toMatchObject({ bestInstructions, worstInstructions });
});

test("a program's own name may be that of a function or a packet's field, and have a remark after it", () => {
  const source = (a, b, c, d) => `.topology mesh
.header ${a} = dest
.header ${b} = src
.const ${c} = router
.const ${d} = 2
CMP ${a}, ${b} (copy)
CMP ${b}, ${c} (here)
CMP ${a}, ${d} (x)
OUT local`;
  const plain = words(source("a", "b", "c", "d"));
  expect(plain).toHaveLength(4);
  expect(words(source("flow", "hash", "rotation", "ones"))).toEqual(plain);
  expect(words(source("priority", "route_word", "nth_one", "route_bits"))).toEqual(plain);
});
