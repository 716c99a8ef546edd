import { expect, test } from "vitest";
import { route } from "../../index.js";
import { createTopology } from "../../topology/index.js";
import { checkTopology } from "./harness.js";

checkTopology("rzeta", {
  sizes: ["n=2", "n=3", "n=4", "n=2,alternates=0", "n=4,alternates=0"],
  adaptive: true,
  // The destination's leading bits name the partition. Within it, the way up goes one further round.
  route({ n }, source, destination) {
    let offset = source;
    return Array.from({ length: n + 1 }, (_, stage) => {
      const size = 2 ** (n - stage);
      const row = destination - (destination % size) + offset;
      offset = Math.floor(((offset + (destination % size < size / 2 ? 1 : 0)) % size) / 2);
      return [stage * 2 ** n + row, 0];
    });
  },
});

test("a packet takes the alternate of a link that has failed, if there is one", () => {
  const faults = [{ router: 1, port: 0 }];
  const { path } = route({ network: "rzeta:n=3", faults, selection: "first" }, 1, 0);
  expect(path.map(({ router, port }) => `${router}:${port}`)).toEqual([
    "1:1",
    "8:0",
    "16:0",
    "24:0",
  ]);
  expect(route({ network: "rzeta:n=3,alternates=0", faults }, 1, 0).delivered).toBe(false);
});

test("alternates is 0 or 1", () => {
  expect(() => createTopology("rzeta:alternates=2")).toThrow(/must be 0 or 1, but is 2/);
});
