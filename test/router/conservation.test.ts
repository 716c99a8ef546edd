import fc from "fast-check";
import { expect, test } from "vitest";
import { prepare } from "../../experiments/index.js";
import { Simulation } from "../../network/index.js";
import { TOPOLOGIES } from "../../topology/index.js";
import { CORES, accepted, anyGraph, experimentsOn, networksOf } from "./any-experiment.js";
import { Ledger } from "./ledger.js";

/** Each of the first cycles is audited, and then fewer. */
const AUDITED_CYCLES = 50;
/** A run under a load is left there. Any other must end by the second, which allows for a thousand retries. */
const [LOADED_CYCLES, MOST_CYCLES] = [100, 1_000_000];

const outcomeOf = (simulation) => ({
  ...simulation.measurement(),
  flitsSent: simulation.network.core.flitsSent,
});

function checkLaws(drawn, slices) {
  const prepared = accepted(drawn);
  fc.pre(prepared !== undefined);
  const { experiment } = prepared;
  const until = experiment.load === undefined ? MOST_CYCLES : LOADED_CYCLES;
  const ledger = new Ledger(prepared);
  const { simulation } = ledger;
  for (let hasEnded = false; !hasEnded && simulation.cycle < until; ledger.audit())
    hasEnded = simulation.advance(simulation.cycle < AUDITED_CYCLES ? 1 : simulation.cycle, until);
  if (simulation.cycle >= MOST_CYCLES) throw new Error("the run does not end");
  const outcome = outcomeOf(simulation);
  const listed = experiment.traffic.packets;
  if (listed && outcome.status === "ok")
    expect(outcome.packets).toMatchObject({ created: listed.length, inFlight: 0 });

  // From the experiment as a result holds it, with no observer, and in other slices.
  const { arena, plan } = prepare(JSON.parse(JSON.stringify(experiment)), {});
  const again = new Simulation(arena, plan);
  for (let at = 0; !again.advance(slices[at % slices.length], until) && again.cycle < until; at++);
  expect(outcomeOf(again)).toEqual(outcome);
}

const slicings = fc.array(fc.constantFrom(1, 2, 7, 50, 1e6), { minLength: 1, maxLength: 3 });
const { seed, numRuns } = fc.readConfigureGlobal();
const NETWORKS = [...TOPOLOGIES.map((each) => [each.id, networksOf(each)]), ["a graph", anyGraph]];

// Topologies take turns at the cores. A longer search gives each both.
test.each(NETWORKS.map((row, at) => [...row, at]))(
  "fuzz: on %s, flits, credits and packets are conserved, and a rerun is the same",
  (_, networks, at) => {
    const runs = Math.ceil(numRuns / 100) * (networks === anyGraph ? 2 : 1);
    const cores = Object.values(CORES);
    for (const core of runs > 1 ? cores : [cores[(at + seed) % 2]])
      fc.assert(fc.property(fc.noBias(experimentsOn(networks, core)), slicings, checkLaws), {
        seed: seed * 1000 + at,
        numRuns: runs,
      });
  },
);
