import fc from "fast-check";
import { expect, test } from "vitest";
import { assemble, execute } from "../../index.js";
import { ArithmeticError, BINARY_OPERATORS } from "../../isa/index.js";

const floorDivide = (a, b) => a / b - (a % b !== 0n && a < 0n !== b < 0n ? 1n : 0n);
const EXACT = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": floorDivide,
  "%": (a, b) => a - b * floorDivide(a, b),
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
};

test.each(Object.keys(EXACT))("fuzz: %s is exact, or an error", (name) => {
  const value = fc.oneof(fc.integer({ min: -9, max: 9 }), fc.integer(), fc.maxSafeInteger());
  fc.assert(
    fc.property(value, /<|>/.test(name) ? fc.nat(70) : value.filter(Boolean), (a, b) => {
      const exact = Number(EXACT[name](BigInt(a), BigInt(b)));
      if (Number.isSafeInteger(exact)) expect(BINARY_OPERATORS[name][1](a, b)).toBe(exact);
      else expect(() => BINARY_OPERATORS[name][1](a, b)).toThrow(ArithmeticError);
    }),
  );
});

test.each([
  ["1 + 2 * 3", 7],
  ["10 - 3 - 2", 5],
  ["1 << 2 + 1", 8],
  ["6 & 3 == 3", 0],
  ["1 | 2 ^ 3 & 4", 3],
  ["-7 / 2", -4],
  ["-1 % 8", 7],
  ["~0xF & 0xFF", 0xf0],
  ["!5 + !0", 1],
  ["0 ? 1 : 2 ? 3 : 4", 3],
  ["0 && 1 / 0", 0],
  ["2 || 1 / 0", 1],
  ["1 ? 5 : 1 / 0", 5],
  ["(1 << 40) >> 38", 4],
  ["min(4, 2, 3) + max(1, 9) + abs(-3)", 14],
  ["pow(3, 4)", 81],
  ["clog2(1) + clog2(8) + clog2(9)", 7],
  ["digit(345, 10, 1)", 4],
  ["pack(345, 10)", 0x345],
  ["ones(0b101100) + nth_one(0b101100, 4)", 3 + 0b1000],
  // Stored images rely on these, which were worked out apart, in unbounded integers.
  ["hash(0)", 1231361927],
  ["hash(1, -2, 3)", 1444575316],
  ["channel(3, 2)", 0x2003],
  ["0xFFFFFFFF", -1],
  ["0b101 + B'11' + 010", 18],
])("%s is %d", (text, value) => {
  expect(execute(`.const v = ${text}\nOUT 0`).registers.v).toBe(value);
});

test.each([
  ["1 / 0", /division by zero/],
  ["pow(2, 53)", /overflow/],
  ["1 << -1", /shift count/],
  ["0x100000000", /-2147483648 to 4294967295/],
  ["-2147483649", /-2147483648 to 4294967295/],
  ["channel(4096, 0)", /from 0 to 4,095/],
  ["9007199254740993", /too large/],
])("%s is an error", (text, message) => {
  expect(assemble(`.const v = ${text}\nOUT 0`).diagnostics).toMatchObject([
    { severity: "error", message: expect.stringMatching(message), line: 1 },
  ]);
});
