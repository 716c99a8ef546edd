import { expect, test } from "vitest";
import { route, run, verify } from "../../index.js";
import { uniformChecks } from "../../studies/hybrid-min/distances.js";
import { structureChecks } from "../../studies/hybrid-min/structure.js";
import { Lab } from "../../studies/lab.js";
import { checkTopology } from "./harness.js";

/** The routers along the paper's short tag, or its long one where there is none. */
function byTag({ n }, source, destination) {
  const i = Math.max(0, 31 - Math.clz32(source ^ destination));
  const low = (bits) => [...Array(bits).keys()].reverse().map((bit) => (destination >> bit) & 1);
  const tag =
    i > 0 ? [...Array(i - 1).fill(0), 1, ...low(i)] : [...Array(n - 1).fill(0), ...low(n)];
  const before = (stage) => (stage === 0 ? 0 : before(stage - 1) + 2 ** Math.abs(stage - n));
  let [stage, x] = [0, source >> 1];
  return tag.map((port) => {
    const here = before(stage) + x;
    if (stage >= n - 1) [stage, x] = [stage + 1, 2 * x + port];
    else [stage, x] = port === 0 ? [stage + 1, x >> 1] : [2 * n - 2 - stage, x ^ 1];
    return [here, 0];
  });
}

checkTopology("hybrid-min", { sizes: ["n=2", "n=3", "n=5"], route: byTag, adaptive: true });

test("the paper's counts, examples and mean distance hold", () => {
  expect([...structureChecks(), ...uniformChecks(new Lab())].filter(({ pass }) => !pass)).toEqual(
    [],
  );
});

test("without the detour, every route is the shortest and the only one", () => {
  expect(verify({ network: "hybrid-min:n=4", program: "no-detour" })).toMatchObject({
    passed: true,
    minimal: true,
    deterministic: true,
    warnings: [],
  });
});

test("the detour avoids a failed shortcut, and nothing else", () => {
  const lost = (program, port) =>
    verify({ network: "hybrid-min:n=4", program, faults: [{ router: 5, port }] }).undelivered;
  // Two sources use that switch. Its shortcut leads to 2 of the 16 terminals.
  expect([lost("hybrid-min", 1), lost("no-detour", 1), lost("hybrid-min", 0)]).toEqual([0, 4, 28]);
  expect(route({ network: "hybrid-min:n=4", program: "no-detour" }, 10, 8).hops).toBe(1);
});

test("of two packets for one shortcut, the loser takes the long route, or without the detour is lost", () => {
  const packets = [10, 11].map((source) => ({ cycle: 0, source, destination: source - 2 }));
  const experiment = { network: "hybrid-min:n=4", queues: "none", traffic: { packets } };
  expect(run(experiment)).toMatchObject({ packets: { delivered: 2 }, meanLatency: (2 + 7) / 2 });
  expect(run({ ...experiment, program: "no-detour" }).packets).toMatchObject({
    delivered: 1,
    dropped: 1,
  });
});
