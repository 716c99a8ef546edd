import { expect, test } from "vitest";
import { distance, permutations, reliability } from "../../index.js";
import { checkTopology } from "./harness.js";

/** The thesis's rule: shuffle, and then leave by the next digit. A reply does the same in the second network. */
function route({ k, n }, source, destination) {
  const [lines, rows] = [k ** n, k ** (n - 1)];
  let line = source % lines;
  return Array.from({ length: n }, (_, stage) => {
    const row = Math.floor(((line * k + Math.floor(line / rows)) % lines) / k);
    line = row * k + (Math.floor(destination / k ** (n - 1 - stage)) % k);
    return [(stage + (source < lines ? 0 : n)) * rows + row, 0];
  });
}

checkTopology("cedar", { sizes: ["k=2,n=1", "k=2,n=3", "k=3,n=2", "k=4,n=2"], route });

test("reliability is from processors to memories, over the one link between the stages", () => {
  const network = "cedar:k=2,n=2";
  const { pairs, firmware } = reliability({ network }, { probability: 0.1, exact: true });
  expect(pairs).toBe(16);
  expect(firmware.everyChoice.unservedAtStart).toBe(0);
  expect(firmware.everyChoice.terminalReliability.value).toBeCloseTo(0.9, 6);
  expect(() => reliability({ network }, { pair: [0, 1] })).toThrow("give one of each");
});

test("analyses that send between any terminals are refused", () => {
  for (const analyse of [distance, permutations])
    expect(() => analyse({ network: "cedar" })).toThrow("joins processors to memories");
});
