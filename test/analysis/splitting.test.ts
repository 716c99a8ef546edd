import { expect, test } from "vitest";
import { completed, itemsInBlock, partsOfPass, prove } from "../../analysis/index.js";
import { verifyHelper } from "../../commands/verify/jobs.js";
import { verify, verifyWith } from "../../commands/verify/verify.js";
import { DEFAULTS } from "../../experiments/schema/fields.js";
import { Arena, RandomStreams } from "../../support/index.js";
import { read } from "../helpers.js";
import { loadable, randomRouting } from "./random-routing.js";
import { xFirst } from "./x-first.js";

const HOST = { readFile: read, processor: { delayCycles: 1, answer: () => ({ resume: "go" }) } };

function randomFrom(seed) {
  const random = new RandomStreams(new Arena(), seed, "setup", 1);
  return (bound) => random.below(0, bound);
}

/** Two helpers, who do the blocks that `doer` gives as 0 or 1. The owner does each 2 early, and each 3 in its turn. */
function helpersOf(partsOf, doer, merged = []) {
  return (job, blocks) => {
    const doers = Array.from({ length: blocks }, doer);
    const early = [...doers.keys()].filter((block) => doers[block] === 2).reverse();
    const workers = [partsOf(structuredClone(job)), partsOf(structuredClone(job))];
    return {
      collect(block) {
        const helper = workers[doers[block]];
        if (!helper || early.some((later) => later > block)) return undefined;
        try {
          const part = completed(helper.computePart(itemsInBlock(block, helper.total)));
          merged.push(job);
          return structuredClone(part);
        } catch {
          // As a thread does, it leaves.
          workers[doers[block]] = undefined;
        }
      },
      claim: () => early.shift(),
      close() {},
    };
  };
}

const opening = (...steps) => ({ program: xFirst(".reg spare", ...steps) });
const inRow = (row, ...steps) => [
  `CMP dy, #${row}`,
  `BNE not${row}`,
  ...steps,
  `not${row}: CMP dy, dy`,
];
const on = (network, program, more) => ({ network, program, ...more });
const some = expect.anything();
const SHAPES = [0, 4].map((split) => ({ cycle: 5, split, ways: 4, depth: 4 }));

test.each([
  ["blocks of several", on("mesh:k=9", "mesh", { traffic: "transpose" }), { passed: true }],
  ["random routes", on("torus:k=3", "torus-valiant"), { passed: true, detour: some }],
  ["fractions", on("mesh:k=3,n=3", "mesh-adaptive"), { method: "escape channels" }],
  [
    "many undelivered",
    on("ring:k=80", "ring-narrow-header"),
    { undeliveredPairs: { length: 4096 } },
  ],
  ["a loop", on("mesh:k=4", "mesh-livelock"), { failures: { 0: { kind: "loop" } } }],
  ["a cycle", on("ring:k=70", "ring-no-dateline"), { cycle: { length: 70 } }],
  [
    "an escape cycle",
    on("mesh:k=4", "mesh-blocks-one-escape"),
    { method: "escape channels", cycle: some },
  ],
  ["a missing escape", on("mesh:k=4", "mesh-missing-escape"), { missingEscape: some }],
  [
    ".state, and a line that never runs",
    opening(
      ".state turn = 0, 3",
      ...inRow(
        2,
        "CMP turn, #3",
        "BEQ never",
        "CMP turn, #2",
        "BNE go",
        "OUT local",
        "never: OUT 0",
      ),
    ),
    { undelivered: 60, supposes: { state: true }, cost: { neverRan: { length: 1 } } },
  ],
  [
    "a search that stops short of a comparison with OCC",
    opening(
      ...inRow(0, "OUT local"),
      ...inRow(2, "MSG dx, dx, dx"),
      ...inRow(3, "OCC #local, spare", "CMP spare, #1", "BEQ go"),
    ),
    { undecided: some, undelivered: 60, supposes: { occupancy: false } },
  ],
  ["a graph's file", { network: "examples/campus.dot" }, { passed: true }],
  [
    "a late fault",
    on("mesh:k=4", "mesh", { faults: [{ router: 5, port: 0, cycle: 9 }] }),
    { failures: { 0: { kind: "dead end" } } },
  ],
  [
    "a later program",
    on("mesh:k=4", "mesh", { reprogram: [{ cycle: 9, program: "mesh-no-escape" }] }),
    { program: "mesh-no-escape", cycle: some },
  ],
  [
    "forms",
    { network: "recmin:n=2,k0=8,k1=2", queues: "input", reconfigure: SHAPES },
    { forms: { tried: 3 } },
  ],
  ["twins", { network: "fat-tree:k=2,n=3", twins: "crossed" }, { twins: some }],
  [
    "replies on shared channels",
    { network: "mesh:k=4", traffic: "bit-reverse:request=1,reply=5,reply-vcs=0" },
    { replies: { failing: "both" } },
  ],
  ["a machine", on("mesh:k=3", "mesh-replies", { traffic: { machine: {} } }), { replies: some }],
  ["any faults", on("mesh:k=3", "mesh-adaptive"), { anyFaults: { tried: 12 } }, { anyFaults: 1 }],
])("a proof in parts is the proof made whole: %s", (_, experiment, expected, more = {}) => {
  const options = { ...HOST, ...more };
  const whole = verify(experiment, options);
  expect(whole).toMatchObject(expected);
  const below = randomFrom(1);
  const merged = [];
  for (const doer of [() => below(2), () => below(4)]) {
    const workers = helpersOf(verifyHelper(experiment, HOST), doer, merged);
    expect(JSON.stringify(verifyWith(workers, experiment, options))).toBe(JSON.stringify(whole));
  }
  expect(merged).not.toEqual([]);
});

test("so it is on random graphs and programs, where escape channels are given levels pass after pass", () => {
  const merged = [];
  for (let seed = 0; seed < 25; seed++) {
    const below = randomFrom(seed);
    const { image, topology } = loadable(randomRouting(below));
    const shares = (source, destination) => 1 / (3 + source + destination);
    const options = { ...DEFAULTS, sharedBus: "none", shares, listingSteps: 8 * below(2) };
    const partsOf = (pass) => partsOfPass({ image, topology }, options, pass);
    const workers = helpersOf(partsOf, () => below(4), merged);
    expect(completed(prove(image, topology, { ...options, workers }))).toEqual(
      completed(prove(image, topology, options)),
    );
  }
  expect(merged).toContainEqual({ pass: "escapes" });
});
