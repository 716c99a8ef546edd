import { expect, test } from "vitest";
import { execute } from "../../index.js";
import { lines } from "../helpers.js";

test("Figure 8 clears the tag's leading one, and delivers at zero", () => {
  expect(execute("figure-8", { set: { R1: 0b1010 } })).toMatchObject({
    port: 3,
    instructions: 6,
    registers: { R1: 0b0010 },
  });
  expect(execute("figure-8", { set: { R1: 0 } })).toMatchObject({ port: 4, instructions: 3 });
});

test("Figure 11 gives the paper's channel for each label", () => {
  const ports = Array.from({ length: 12 }, (_, R1) => execute("figure-11", { set: { R1 } }).port);
  expect(ports).toEqual([3, 3, 2, 2, 5, 1, 1, 4, 4, 4, 4, 4]);
});

test.each([
  ["ADD R1, R2, R3", 2 ** 31 - 1, 1, -(2 ** 31)],
  ["SUB R1, R2, R3", 3, 5, -2],
  ["AND R1, R2, R3", 0b1100, 0b1010, 0b1000],
  ["XOR R1, R2, R3", 0b1100, 0b1010, 0b0110],
  ["SHR R1, R2, R3", -1, 28, 15],
  ["SHR R1, R2, R3", -1, 0, -1],
  ["SHR R1, R2, R3", -1, 32, 0],
  ["SHL R1, R2, R3", 1, 31, -(2 ** 31)],
  ["SHL R1, R2, R3", 1, -1, 0],
  ["SHL R1, R2, R3", 1, 32, 0],
  ["MOV R3, R2", 1, 2, 2],
  ["PLO R1, R3", 0b1010, 0, 3],
  ["PLO R1, R3", -1, 0, 31],
  ["PLO R1, R3", 0, 0, -1],
  [".plo left, 8\nPLO R1, R3", 0b00001000, 0, 5],
  [".plo left, 8\nPLO R1, R3", 0, 0, 0],
])("%j with %d and %d gives %d", (text, R1, R2, result) => {
  expect(execute(lines(text, "OUT 0"), { set: { R1, R2 } }).registers.R3).toBe(result);
});

test.each([
  ["BEQ", "=", ""],
  ["BNE", "<>", ""],
  ["BLT", "<", ""],
  ["BLE", "<=", ""],
  ["BGT", ">", ""],
  ["BGE", "=>", ""],
  ["B", "<=>", "?"],
  ["BC 0001,", "", "?"],
])("%s branches on %j, and on %j before any CMP", (branch, compared, uncompared) => {
  const taken = (compare, R1) =>
    execute(lines(compare, `${branch} yes`, "OUT 0", "yes: OUT 1"), { set: { R1 } }).port === 1;
  expect([..."<=>"].filter((_, at) => taken("CMP R1, #0", at - 1)).join("")).toBe(compared);
  expect(taken("", 0)).toBe(uncompared === "?");
});

test("each ALT keeps the header as it stood", () => {
  const source = lines(
    ".extension adaptive",
    ".classes 3",
    "ALT channel(1, 2)",
    "OCC #3, R2",
    "CMP R2, #5",
    "BLT quiet",
    "ADD dest, #1, dest",
    "quiet: OUT 0",
  );
  expect(execute(source, { set: { dest: 7, "occ[3]": 5 } }).candidates).toEqual([
    { port: 1, class: 2, header: { dest: 7 } },
    { port: 0, class: 0, header: { dest: 8 } },
  ]);
});

test("RND covers its range, and follows the seed", () => {
  const draws = () =>
    Array.from(
      { length: 40 },
      (_, seed) => execute(".extension adaptive\nRND #3, R2\nOUT R2", { seed }).port,
    );
  expect(new Set(draws())).toEqual(new Set([0, 1, 2]));
  expect(draws()).toEqual(draws());
});

test.each([
  ["\nloop: B loop", 2, "program check", /budget of 4,096/],
  [".word 0x03010100\n", 1, "program check", /ran off its end/],
  ["CMP R1, R1\n.word 0", 2, "instruction not implemented", /0x00000000/],
  [".word 0x20000000\nOUT 0", 1, "instruction not implemented", /ALT needs .extension adaptive/],
  [
    "CMP R1, R1\nLR R2, R2\nOUT 0",
    2,
    "program check",
    /control instruction, and the handler is in the normal state/,
  ],
  [
    ".protect 4, 65536\nMOV R3, R1\nMOV R4, R1\nOUT 0",
    3,
    "program check",
    /R4 is past the 4 registers/,
  ],
  [
    ".protect 256, 32\n.repeat 32\nCMP R1, R1\n.endr\nOUT 0",
    5,
    "program check",
    /address 32 is past the 32 words/,
  ],
  [
    ".state s = 1, 2\nADD s, #1, s\nOUT 0",
    3,
    "program check",
    /"s" is 2, outside its range of 0 to 1/,
  ],
  ["\nOUT channel(0, 3)", 2, "program check", /class 3 is not declared/],
  [".topology mesh\nOUT 9", 2, "program check", /ports are 0 to 4/],
  ["MOV R2, #-1\nOUT R2", 2, "program check", /-1 is not a channel/],
  [".extension adaptive\nRND #0, R2\nOUT 0", 2, "program check", /at least 1/],
  ["MSG R1, R1, R1\nOUT 0", 1, "program check", /no local processor/],
  [
    "MSG R1, R1, R1\nOUT 0\n.processor 1\nspin: B spin\n.endprocessor",
    4,
    "program check",
    /in the local processor, the instruction budget/,
  ],
])("%j halts on line %d", (source, line, kind, message) => {
  expect(execute(source)).toMatchObject({
    port: null,
    fault: { line, kind, message: expect.stringMatching(message) },
  });
});

test("the budget allows exactly its number of instructions", () => {
  const source = (count) => lines(`.repeat ${count - 1}`, "CMP R1, R1", ".endr", "OUT 0");
  expect([4096, 4097].map((count) => execute(source(count)).port)).toEqual([0, null]);
});

test("with no network, --set gives inputs and load-time names, and what is missing is reported", () => {
  const source = lines(
    "ADD R5, #router * width, R2",
    "ADD R2, R6, R2",
    "ADD R2, #local, R2",
    "OUT R2",
  );
  expect(execute(source, { set: { R5: 1, router: 3, width: 10, dest: 0 } })).toMatchObject({
    port: 31,
    unset: ["local", "R6"],
  });
  expect(() => execute("mesh", { set: { ruoter: 1 } })).toThrow(/did you mean "router"/);
  expect(() => execute("mesh", { set: { router: 64 } })).toThrow(/from 0 to 63/);
  expect(execute("mesh", { set: { k: 4, router: 1, dest: 5 } }).port).toBe(2);
});

test("--set takes any numbered register", () => {
  expect(execute("OUT R255", { set: { R255: 7 } }).port).toBe(7);
});
