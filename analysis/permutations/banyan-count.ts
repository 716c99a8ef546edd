/**
 * The exact count where routes form a banyan of places: each step has as many places as there are terminals, and
 * there is one way through them for each pair. A permutation that passes then fills every place, so it is a one-to-one
 * choice at each step, and each set of choices is a different permutation. The count is the product of the steps'
 * permanents. The argument is Cherkassky and Malek's, for CC-banyans.
 */
import { sum } from "../../support/index.js";
import { NO_PEER } from "../../topology/index.js";
import type { Progress } from "../verifier/parallel.js";
import { Mark, NO_STATE } from "../verifier/states/state-graph.js";
import { permanent } from "./permanent.js";
import type { RouteFinder } from "./route-finder.js";

/** Every pair's route is followed. */
const MOST_TERMINALS = 4096;

/** For each step, the places that follow each of the step before. The first is from the sources. */
type Layers = Map<number, Set<number>>[];

/** Returns nothing if the routes do not form such a banyan. */
export function* countBanyan(finder: RouteFinder): Generator<Progress, bigint | undefined> {
  const { length } = finder.terminals;
  const layers = length <= MOST_TERMINALS ? yield* buildLayers(finder) : undefined;
  if (!layers || waysThrough(layers) !== length ** 2) return undefined;
  let count = 1n;
  for (const layer of layers) {
    const ways = permanent([...layer].sort(([a], [b]) => a - b).map(([, next]) => [...next]));
    if (ways === undefined) return undefined;
    count *= ways;
  }
  return count;
}

function* buildLayers(finder: RouteFinder): Generator<Progress, Layers | undefined> {
  const { explorer, places, terminals } = finder;
  const { states, edges, starts } = explorer;
  const { cuts, isFixed } = finder.between(terminals[0], terminals[0]);
  if (!isFixed) return undefined;
  const layers: Layers = cuts.map(() => new Map<number, Set<number>>());
  const stepOf = new Int32Array(places.length).fill(-1);
  const widths = cuts.map(() => 0);
  /** Notes that `state` can come after `from`, unless that breaks the pattern. */
  const join = (step: number, from: number, state: number): boolean => {
    if (state === NO_STATE || states.depth[state] !== step || step === cuts.length) return false;
    const edge = states.firstEdge[state];
    if (states.firstEdge[state + 1] !== edge + 1 || states.marks[state] & Mark.Faults) return false;
    const place = places[edges.output[edge]];
    if (stepOf[place] < 0 && ++widths[step] <= terminals.length) stepOf[place] = step;
    if (!layers[step].get(from)?.add(place)) layers[step].set(from, new Set([place]));
    return stepOf[place] === step;
  };
  for (const [done, destination] of terminals.entries()) {
    explorer.explore(destination);
    if (explorer.startCount !== terminals.length) return undefined;
    for (let start = 0; start < explorer.startCount; start++)
      if (!join(0, starts.source[start], starts.state[start])) return undefined;
    for (let state = 0; state < explorer.stateCount; state++) {
      const [edge, step] = [states.firstEdge[state], states.depth[state] + 1];
      const next = edges.target[edge];
      if (next === NO_STATE ? step !== cuts.length : !join(step, places[edges.output[edge]], next))
        return undefined;
    }
    yield { stage: "following routes", done: done + 1, total: terminals.length };
  }
  return widths.every((width) => width === terminals.length) && endsApart(finder, layers)
    ? layers
    : undefined;
}

/** Whether each last place serves one terminal, so that the choices decide the permutation. */
function endsApart(
  { topology: { graph }, places, terminals }: RouteFinder,
  layers: Layers,
): boolean {
  const last = new Set([...layers[layers.length - 1].values()].flatMap((next) => [...next]));
  const exits = graph.outputPeer.filter(
    (peer, output) => peer < NO_PEER && last.has(places[output]),
  );
  return exits.length === terminals.length && new Set(exits).size === terminals.length;
}

function waysThrough(layers: Layers): number {
  let ways = new Map([...layers[0].keys()].map((source) => [source, 1]));
  for (const layer of layers) {
    const next = new Map<number, number>();
    for (const [from, count] of ways)
      for (const place of layer.get(from) ?? []) next.set(place, (next.get(place) ?? 0) + count);
    ways = next;
  }
  return sum([...ways.values()]);
}
