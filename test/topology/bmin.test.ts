import { expect, test } from "vitest";
import { sourceRoute, verify } from "../../index.js";
import { headerFindings } from "../../studies/adaptive-source-routing/headers.js";
import { Lab } from "../../studies/lab.js";
import { gather } from "../../studies/study.js";
import { createTopology } from "../../topology/index.js";
import { checkTopology } from "./harness.js";

/** The first candidate is the highest port: row 3 of a frame, and then of a group at the top. */
function route({ size }, source, destination) {
  const [stages, rows] = size < 64 ? [2, 4] : [3, 16];
  const [from, to] = [source, destination].map((terminal) => ({
    half: Math.floor(terminal / (4 * rows)),
    row: (terminal >> 2) % rows,
  }));
  const climb = ({ half, row }) =>
    [row, row | 3, 15]
      .slice(0, stages)
      .map((at, stage) => [(half ? 2 * stages - 1 - stage : stage) * rows + at, 0]);
  const [up, down] = [climb(from), climb(to)];
  const top = up.findIndex(([router], stage) => router === down[stage][0]);
  return top < 0
    ? [...up, ...down.reverse()]
    : [...up.slice(0, top + 1), ...down.slice(0, top).reverse()];
}

checkTopology("bmin", { sizes: ["size=16", "size=32", "size=64"], route, adaptive: true });

test("128 terminals are two halves of 64, with 64 paths between them", () => {
  expect(verify({ network: "bmin:size=128" })).toMatchObject({ passed: true, minimal: true });
  expect(sourceRoute({ network: "bmin:size=128" }, 100, 5).paths).toBe(64);
});

test("other sizes are refused", () => {
  expect(() => createTopology("bmin:size=48")).toThrow("must be 16, 32, 64 or 128, but is 48");
});

test("the generator gives the paper's headers", () => {
  const { checks } = gather(headerFindings(new Lab()));
  expect(checks).toHaveLength(16);
  expect(checks.filter(({ pass }) => !pass)).toEqual([]);
});
