import fc from "fast-check";
import { INSTRUCTIONS, encode } from "../isa/index.js";

const register = fc.oneof(
  { weight: 20, arbitrary: fc.nat(8) },
  { weight: 1, arbitrary: fc.nat(255) },
);

function wordOf(type, length) {
  const indirect = type.format === "I/R" ? fc.boolean() : fc.constant(false);
  const operand = (kind) =>
    kind === "mask" ? fc.nat(15) : kind === "address" ? fc.nat(length) : register;
  return fc
    .tuple(fc.tuple(...type.operands.map(operand)), indirect)
    .map(([operands, indirect]) => encode({ type, operands, indirect }));
}

/** Mostly sound words, in any order, with now and then a control instruction or any 32 bits. */
export const anyWords = fc.integer({ min: 1, max: 40 }).chain((length) => {
  const weightOf = ({ mnemonic, group }) =>
    group === "control" || mnemonic === "MSG" ? 1 : mnemonic === "BC" ? 60 : 20;
  const word = fc.oneof(
    ...INSTRUCTIONS.map((type) => ({ weight: weightOf(type), arbitrary: wordOf(type, length) })),
    { weight: 2, arbitrary: fc.nat(2 ** 32 - 1) },
  );
  return fc.array(word, { minLength: length, maxLength: length });
});

export const anyValue = fc.oneof(
  fc.integer({ min: -2, max: 34 }),
  fc.nat(4),
  fc.integer(),
  fc.constantFrom(-(2 ** 31), 2 ** 31 - 1),
);
