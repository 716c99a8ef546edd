/** In a proof, a value from `OCC` is unknown. The assembler refuses most of these programs, but an image can hold them. */
import { describe, expect, test } from "vitest";
import { assemble } from "../../index.js";
import { Firmware } from "../../network/index.js";
import { Arena } from "../../support/index.js";
import { createTopology } from "../../topology/index.js";
import { lines } from "../helpers.js";

const topology = createTopology("ring:k=3");
const DECLARATIONS = [".header a = 0", ".header b = 0", ".state R3 = 0, 2"];
const { image } = assemble(lines(".extension adaptive", ...DECLARATIONS, "OUT 0"), {
  network: topology.name,
});
const wordOf = (text) => assemble(lines(".extension adaptive", text, "OUT 0")).words[0];

/** The unknown comparisons that each of two headers makes. R4 comes from `OCC`, and R5 is zero. */
function comparisons(method, instructions) {
  const words = ["CMP R4, R5", "OCC R5, R4", ...instructions, "OUT 0"].map(wordOf);
  let count = 0;
  const randomness = {
    compare: () => (count++, 0),
    draw: () => 0,
    mark: () => count,
    rewind: (_, mark) => (count = mark),
  };
  const edited = { ...image, program: { ...image.program, words } };
  const firmware = new Firmware(new Arena(), edited, topology, {
    instructionBudget: 99,
    randomness,
  });
  return [0, 1].map(() => {
    count = 0;
    expect(firmware[method](0, 0, new Int32Array(2), 0)).toBe(words.length);
    return count;
  });
}

describe.each(["decide", "interpret"])("%s", (method) => {
  test.each([
    [["CMP R4, R5", "CMP R5, R4", "CMP R5, R5"], 2],
    [["ADD R5, R4, R6", "PLO R6, R7", "MOV R0, R7", "CMP R0, R5"], 1],
    [["MOV R4, R5", "CMP R4, R5"], 0],
    [["MOV R1, R4", "MOV R1, R5"], 0],
    [["MOV R3, R4", "ALT 1", "MOV R3, R5"], 0],
  ])("after OCC, %j makes %d unknown comparisons", (instructions, count) => {
    expect(comparisons(method, instructions)).toEqual([count, count]);
  });

  test.each([
    [["MOV R1, R4"], "OUT"],
    [["MOV R2, R4", "ALT 1", "MOV R2, R5"], "ALT"],
    [["MOV R3, R4"], "OUT"],
    [["OUT R4"], "OUT"],
    [["OCC R4, R6"], "OCC"],
    [["RND R4, R6"], "RND"],
    [["MSG R5, R3, R5"], "MSG"],
  ])("after OCC, %j cannot be proven, because of its %s", (instructions, mnemonic) => {
    expect(() => comparisons(method, instructions)).toThrow(`from OCC reaches ${mnemonic},`);
  });
});
