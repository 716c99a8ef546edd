/** Sets can prove a program that has too many states for the searches that still go pair by pair. */
import { expect, test } from "vitest";
import { verify } from "../../index.js";
import { lines, read } from "../helpers.js";

/** With 2^24 headers for each pair, which the program never reads. */
const source = read("programs/adaptive/fat-tree-turnaround.rasm").replace(/^\.include.*/m, () =>
  lines(
    ...["a", "b", "c"].map((name) => `.header ${name} = random(256)`),
    read("programs/booksim/ancestor.inc"),
  ),
);
const salted = { network: "fat-tree:k=2,n=2", program: { source } };

test("the program alone is proven", () => {
  expect(verify(salted).passed).toBe(true);
});

test.each([
  ["a router that fails in use", { faults: [{ router: 0, cycle: 100 }] }],
  ["a link that fails later", { faults: [{ router: 0, port: 0, cycle: 100 }] }],
  ["replies that share channels", { traffic: { requests: [{ replyFlits: 5 }], replyVcs: 0 } }],
  ["retries", { core: "slotted", flowControl: "retry" }],
])("with %s, it is not called proven", (_, more) => {
  expect(verify({ ...salted, ...more })).toMatchObject({
    passed: false,
    undecided: expect.stringContaining("limit"),
  });
});

const valiant = { network: "mesh:k=48", program: "mesh-valiant" };

test("a certain range of the most hops can meet an expectation", () => {
  // Each of the two phases takes at most 2 × 47 hops.
  const { passed, estimates } = verify(valiant, { expect: ["hops<=188"] });
  expect({ passed, most: estimates.maxHops[1] }).toEqual({ passed: true, most: 188 });
});

test("an expectation that cannot be settled leaves the rest of the proof standing", () => {
  expect(verify(valiant, { expect: ["hops=188"] })).toMatchObject({
    passed: false,
    undelivered: 0,
    deadlockFree: true,
    expectations: [{ found: null, met: false }],
  });
});

test("a failure has an example even if its destination has too many states to explore", () => {
  const wrong = read("programs/random/mesh-valiant.rasm").replace(
    "second:",
    "second: CMP target[0], #5\nBNE right\nOUT local\nright:",
  );
  const { failures } = verify({ ...valiant, program: { source: wrong } });
  expect(failures[0]).toMatchObject({ kind: "wrong terminal", header: { "target[0]": 5 } });
});
