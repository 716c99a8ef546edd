import { expect, test } from "vitest";
import { describe, run, verify } from "../../index.js";
import { TABLE_2 } from "../../studies/flexible-router/table-2.js";
import { FIGURES } from "./figures.js";

const IDS = TABLE_2.map(({ id }) => id);
const PRONE = ["ccc", "k-ary-n-cube", "shuffle-exchange"];

test("the paper's forty are those that have known figures", () => {
  expect(IDS).toHaveLength(40);
  expect(new Set(IDS)).toEqual(new Set(FIGURES.map(({ id }) => id)));
});

test.each(IDS)("%s runs with no settings, and its packets make the verifier's hops", (network) => {
  const { status, meanHops, acceptedLoad, offeredLoad, cautions, packets } = run({ network });
  const proof = verify({ network });
  expect(status).toBe("ok");
  expect(packets.measured).toBeGreaterThan(1000);
  expect(acceptedLoad / offeredLoad).toBeCloseTo(1, 1);
  // A run also has packets for their own terminal, which cross a multistage network like any other.
  const own = run({
    network,
    traffic: { packets: [{ cycle: 0, source: 0, destination: 0 }] },
  }).meanHops;
  const withoutOwn = (meanHops * proof.terminals - own) / (proof.terminals - 1);
  expect(Math.abs(withoutOwn - proof.meanHops)).toBeLessThanOrEqual(0.02 * proof.meanHops);
  expect(cautions).toEqual(
    PRONE.includes(network) ? [expect.stringContaining(`${network}-vc:`)] : [],
  );
});

test.each(PRONE)("%s can really deadlock, and points to a twin that is proven", (network) => {
  const { witness, safeTwin } = verify({ network }, { witness: true });
  expect(run(witness).status).toBe("deadlocked");
  expect(describe(network).safeTwin).toBe(safeTwin);
  expect(verify({ network: safeTwin }).passed).toBe(true);
});

test("per router visited, the 8×8 mesh averages under 5.5 instructions, and the hypercube takes at most 6", () => {
  expect(verify({ network: "mesh" }).cost.meanInstructions).toBeLessThan(5.5);
  expect(verify({ network: "hypercube" }).cost.worstInstructions).toBeLessThanOrEqual(6);
});
