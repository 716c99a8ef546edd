import { expect, test } from "vitest";
import { Contention } from "../../analysis/models/contention.js";
import { DELIVERED, Flows } from "../../analysis/models/flows.js";
import { TurnRates } from "../../analysis/models/turn-rates.js";
import { modelSubject } from "../../experiments/index.js";

/** Follows every move of every destination, with nothing shared. */
function plainRates(flows, firstSlot, passes, rateOf) {
  const { starts, moves, targets } = flows;
  const byState = new Float64Array(flows.stateCount);
  const byTurn = new Float64Array(flows.turns.length);
  for (let start = 0; start < flows.startCount; start++)
    byState[starts.state[start]] += rateOf(start);
  for (let move = 0, at = 0; move < flows.moveCount; move++) {
    const turn = moves.turn[move];
    const rate = byState[moves.state[move]] * moves.weight[move];
    byTurn[turn] += rate;
    for (let slot = firstSlot[turn]; slot < firstSlot[turn + 1]; slot++, at++)
      if (targets.items[at] !== DELIVERED) byState[targets.items[at]] += rate * passes[slot];
  }
  return byTurn;
}

test.each([
  { network: "torus:k=5" },
  { network: "torus:k=3", program: "torus-valiant" },
  { network: "mesh:k=4", program: "mesh-adaptive", traffic: "hotspot" },
  { network: "fat-tree:k=2,n=3", program: "fat-tree-nca" },
  { network: "dilated-butterfly:n=3" },
])("shared steps give each turn's rate to the last bit, for %j", (experiment) => {
  const { modelled } = modelSubject(experiment, {});
  const flows = Flows.of(modelled);
  const depths = new Float64Array(modelled.topology.graph.outputPeer.length).fill(2);
  const { firstSlot, passes } = new Contention(flows.turns, depths, false);
  for (const slot of passes.keys()) passes[slot] = 1 / (2 + (slot % 11));
  const { source, share } = flows.starts;
  for (const startsDiffer of [false, true]) {
    const rateOf = (start) => share[start] / (3 + source[start] + (startsDiffer ? start : 0));
    const shared = new TurnRates(flows, firstSlot, startsDiffer);
    shared.setStarts(rateOf);
    shared.update(passes);
    expect(shared.rates).toEqual(plainRates(flows, firstSlot, passes, rateOf));
    expect(Math.min(...shared.rates)).toBeGreaterThan(0);
  }
});
