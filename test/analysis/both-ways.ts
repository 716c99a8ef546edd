/** Proves an experiment by sets and pair by pair, and holds the first to the second. */
import { expect } from "vitest";
import { completed, proveSame, proveWithReplies } from "../../analysis/index.js";
import {
  afterFailures,
  checkExperiment,
  listKnownFailures,
  loadAllPrograms,
  proofOptions,
  resolveSettings,
} from "../../experiments/index.js";
import { Intractable } from "../../support/index.js";

export function prepared(experiment) {
  const input = checkExperiment(experiment);
  const [program] = loadAllPrograms(input, {});
  const common = proofOptions(resolveSettings(input, [program], { memoryBytes: Infinity }));
  const failures = listKnownFailures(input.faults ?? [], program.topology);
  return { program, options: afterFailures(common, program, failures) };
}

/** Nothing if the sets give up. */
function unlessIntractable(work) {
  try {
    return completed(work);
  } catch (error) {
    if (error instanceof Intractable) return undefined;
    throw error;
  }
}

const near = (value) => (typeof value === "number" ? expect.closeTo(value, 8) : value);
const allNear = (figures) =>
  figures && Object.fromEntries(Object.entries(figures).map(([name, each]) => [name, near(each)]));

/** A sample's interval misses one time in twenty, so it is widened to about four standard deviations. */
function expectWithin([low, high], value, slack = (high - low) / 2) {
  expect(value).toBeGreaterThanOrEqual(low - slack - 1e-9);
  expect(value).toBeLessThanOrEqual(high + slack + 1e-9);
}

function expectSameFigures(sets, pairs) {
  const { estimates = {} } = sets;
  const figuresOf = ({ meanHops, maxHops, cost, throughput }) => ({
    meanHops,
    maxHops,
    meanInstructions: cost.meanInstructions,
    bound: throughput.bound,
    channelBound: throughput.channelBound,
    handlerBound: throughput.handlerBound,
    terminalBound: throughput.terminalBound,
  });
  const found = figuresOf(sets);
  for (const [name, value] of Object.entries(figuresOf(pairs))) {
    if (estimates[name]) expectWithin(estimates[name], value, name === "maxHops" ? 0 : undefined);
    else expect({ [name]: found[name] }).toEqual({ [name]: near(value) });
  }
  const excess = ({ detour }) => (detour ? detour.hops - detour.distance : 0);
  expectWithin(estimates.detour ?? [excess(sets), excess(sets)], excess(pairs), 0);
  if (["bound", "channelBound", "handlerBound"].some((name) => estimates[name])) return;
  for (const name of ["busiestChannel", "busiestHandler", "busiestBus"])
    expect(sets.throughput[name]).toEqual(allNear(pairs.throughput[name]));
}

/** Gives the proof by sets, or nothing if they give up. */
export function expectSameProof({ program, options }, more = {}) {
  const sets = unlessIntractable(proveWithReplies(program, { ...options, ...more, by: "sets" }));
  if (!sets) return undefined;
  const pairs = completed(proveWithReplies(program, { ...options, by: "pairs" }));
  const exactOf = (proof) => ({
    undecided: proof.undecided,
    undelivered: proof.undelivered,
    undeliveredPairs: proof.undeliveredPairs,
    failures: proof.failures,
    deadlockFree: proof.deadlockFree,
    method: proof.method,
    missingEscape: proof.missingEscape,
    // Sets take the first cycle of escape channels that they find.
    cycle: proof.method === "escape channels" ? !!proof.cycle : proof.cycle?.length,
    replies: proof.replies,
    supposes: proof.supposes,
    diameter: proof.diameter,
    meanDistance: proof.meanDistance,
    cost: { ...proof.cost, meanInstructions: 0 },
  });
  expect(exactOf(sets)).toEqual(exactOf(pairs));
  sets.cycle?.forEach(({ router }, at) => expect(router).toBe(sets.cycle.at(at - 1).next));
  for (const name of ["minimal", "adaptive", "deterministic"])
    expect({ [name]: sets[name] ?? pairs[name] }).toEqual({ [name]: pairs[name] });
  expect(sets.states).toBeGreaterThanOrEqual(pairs.states);
  if (pairs.undelivered === 0) expectSameFigures(sets, pairs);
  return sets;
}

/** Gives the comparison, or nothing if the sets give up. */
export function expectSameComparison({ program, options }, other) {
  const compare = (by) =>
    proveSame([program.image, other], program.topology, { ...options, mostOccupancy: 2, by });
  const sets = unlessIntractable(compare("sets"));
  if (sets) expect(sets).toEqual(completed(compare("pairs")));
  return sets;
}
