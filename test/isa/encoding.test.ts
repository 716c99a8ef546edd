import fc from "fast-check";
import { expect, test } from "vitest";
import { assemble } from "../../index.js";
import { decode, encode, packStatus, unpackStatus } from "../../isa/index.js";

// Worked by hand from the formats in docs/reference/handler.md.
test.each([
  ["ADD R1, R2, R255", 0x010102ff],
  ["SUB R1, R2, R3", 0x02010203],
  ["CMP R1, R2", 0x03010200],
  ["AND R1, R2, R3", 0x04010203],
  ["XOR R1, R2, R3", 0x05010203],
  ["PLO R1, R2", 0x06010200],
  ["SHR R1, R2, R3", 0x07010203],
  ["SHL R1, R2, R3", 0x08010203],
  ["MOV R2, R1", 0x09020100],
  ["BC B'1010', 1", 0x0aa00001],
  ["BNE 1", 0x0a600001],
  ["B 1", 0x0af00001],
  ["OUT channel(5, 2)", 0x0b002005],
  ["OUT R7", 0x0b800007],
  ["MSG R1, R2, R3", 0x0c010203],
  ["LPG R1, R2, R3", 0x10010203],
  ["LSR R0, R9", 0x11000900],
  ["LR R4, R5", 0x12040500],
  ["ECP", 0x13000000],
  ["ECP 0x1234", 0x13401234],
  ["ECP R3", 0x13c00003],
  ["ALT 3", 0x20000003],
  ["OCC R1, R2", 0x21010200],
  ["RND R1, R2", 0x22010200],
])("%s is the word %d", (text, word) => {
  expect(assemble(`.extension adaptive\n${text}\nOUT 0`).words[0]).toBe(word);
});

test.each([0, 0x0d000000, 0xff000000, 0x03010201, 0x0aa10001, 0x0b400001, 0x0b800107, 0x13000001])(
  "%d is no instruction",
  (word) => {
    expect(decode(word)).toBeUndefined();
  },
);

test("fuzz: a word that decodes encodes to itself", () => {
  const word = fc.tuple(
    fc.nat(0x23),
    fc.nat(0xffffff),
    fc.constantFrom(0xffffff, 0xffff00, 0xf0ffff, 0xc000ff),
  );
  fc.assert(
    fc.property(word, ([opcode, fields, mask]) => {
      const bits = (opcode << 24) | (fields & mask);
      const instruction = decode(bits);
      expect(instruction ? encode(instruction) : bits).toBe(bits);
    }),
  );
});

test("the status register's fields are where the manual says", () => {
  const status = {
    address: 0x1234,
    condition: 2,
    interrupt: 4,
    protect1: 5,
    protect2: 3,
    execute: 0,
    privileged: 1,
  };
  expect(packStatus(status)).toBe(0b1_0_011_101_0100_0010_0001001000110100);
  expect(unpackStatus(0x9d421234)).toEqual(status);
});
