import { describe, expect, test } from "vitest";
import { route, tables, verify } from "../../index.js";
import { routeChecks } from "../../studies/lapses/structure.js";
import { flitwork, lines } from "../helpers.js";

const FLAT = ["mesh:k=2", "mesh:k=6", "mesh:k0=11,k1=3"];
const SOLID = ["mesh:k=19,n=1", "mesh:n=3,k0=2,k1=3,k2=4", "mesh:k=2,n=5"];

/** Duato's rule, lowest dimension first, with no table. */
const COMPUTED = lines(
  ".topology mesh",
  ".extension adaptive",
  ".classes 2",
  ".escape 0",
  ".repeat i, n",
  ".header target[i] = coord(dest, i)",
  "CMP target[i], #coord(router, i)",
  "BEQ next",
  "BLT down",
  "ALT channel(2 * i, 1)",
  "B next",
  "down: ALT channel(2 * i + 1, 1)",
  "next:",
  ".endr",
  ".repeat i, n",
  "CMP target[i], #coord(router, i)",
  "BEQ next",
  "BLT down",
  "OUT 2 * i",
  "down: OUT 2 * i + 1",
  "next:",
  ".endr",
  "OUT local",
);

describe("programs that route from tables", () => {
  test.each([
    ["mesh-full-table", COMPUTED, [...FLAT, ...SOLID]],
    ["mesh-economical", COMPUTED, [...FLAT, ...SOLID]],
    ["mesh-economical-north-last", "mesh-north-last", FLAT],
    ["mesh-meta-rows", "mesh-yx", FLAT],
  ])("%s decides as firmware that computes", (program, sameAs, networks) => {
    for (const network of networks)
      expect(verify({ network, program }, { sameAs }), network).toMatchObject({
        passed: true,
        sameAs: { same: true },
      });
  });

  test("blocks are proven with two escape classes, and have a cycle with one", () => {
    for (const network of FLAT)
      expect(verify({ network, program: "mesh-meta-blocks" })).toMatchObject({
        passed: true,
        minimal: true,
      });
    const broken = verify({ network: "mesh:k=4", program: "mesh-blocks-one-escape" });
    expect(broken).toMatchObject({ undelivered: 0, deadlockFree: false });
    // Dimension order never turns from ports 2 and 3 to ports 0 and 1.
    const { cycle } = broken;
    expect(cycle.some(({ port }, at) => port < 2 && cycle.at(at - 1).port >= 2)).toBe(true);
  });

  test("by blocks, a packet stops going east once it is level with its destination's block", () => {
    const { path } = route({ network: "mesh:k=16", program: "mesh-meta-blocks" }, 0, 16 * 5 + 6);
    expect(path.map(({ port }) => port).join("")).toBe("000022220024");
  });

  test.each([
    ["mesh:k=43", "mesh-full-table"],
    ["mesh:k=2,n=6", "mesh-economical"],
  ])("on %s, %s is too large, and says so", (network, program) => {
    expect(() => route({ network, program }, 0, 1)).toThrow(/more than a handler's registers/);
  });
});

describe("the sizes of tables", () => {
  const summary = (network, program) =>
    tables({ network, program }).tables.map(({ entries, serves }) => `${entries} ${serves}`);

  test.each([
    ["mesh:k=4", "mesh-adaptive", ["16 router", "9 router", "8 null", "8 null"]],
    ["mesh:k=4", "mesh-yx", ["16 router", "9 router", "8 router", "8 null"]],
    ["mesh:k=4", "mesh-meta-blocks", ["16 router", "9 null", "8 null", "8 router"]],
    ["mesh:k=3,n=3", "mesh", ["27 router", "27 router", "12 null", "16 null"]],
    ["mesh:k=6", "mesh-odd-even", ["36 input", "9 null", "12 null", "20 null"]],
    ["mesh:k=4", "mesh-valiant", ["16 null", "9 null", "8 null", "8 null"]],
    ["ring:k=8", "ring", ["8 router", "3 router"]],
    ["omega:n=3", "omega", ["8 router"]],
  ])("%s with %s", (network, program, expected) => {
    expect(summary(network, program)).toEqual(expected);
  });

  test("the command gives bits, and two packets that one entry cannot serve", () => {
    const { stdout, status } = flitwork("tables mesh:k=4");
    expect(status).toBe(0);
    expect(stdout).toMatch(/economical +9 +45 +yes/);
    // Router 4 is at (0, 1), and both destinations are in row 0.
    expect(stdout).toContain(
      "router 4, a packet for 0 is offered port 3, but another for 1 is offered port 0.",
    );
  });

  test("a program that faults is said to", () => {
    expect(tables({ network: "mesh:k=3", program: "mesh-off-the-edge" }).faults).toBe(true);
  });
});

test("the routes of the study's patterns have their closed forms", () => {
  expect([...routeChecks()].map(({ pass }) => pass)).toEqual(Array(5).fill(true));
});
