/**
 * What each port of a square crossbar carries when every input always has a packet, for a random output. It is the
 * stationary value of the Markov chain whose state is how many heads want each output, in order of size.
 */
import { sum, sumBy } from "../../support/index.js";

/** The chain has a state for each partition of the ports, and 24 have 1,575. */
export const MOST_EXACT_PORTS = 24;
/** The limit for very many ports, from Karol, Hluchyj and Morgan. */
const LIMIT = 2 - Math.SQRT2;
const TOLERANCE = 1e-13;

/** Some of the heads, by the output that they want. The rest are yet to choose. */
interface State {
  readonly heads: readonly number[];
  readonly moves: [next: State, chance: number][];
  chance: number;
}

/** States, by how many heads have chosen. Once all have, each output is served; until then, one more chooses. */
function buildChain(ports: number): State[][] {
  const layers = Array.from({ length: ports + 1 }, (): State[] => []);
  const known = new Map<string, State>();
  const findOrAddState = (heads: number[]): State => {
    const key = heads.sort((a, b) => b - a).join();
    const state = known.get(key) ?? { heads, moves: [], chance: 0 };
    known.set(key, state);
    return state;
  };
  findOrAddState([]).chance = 1;
  for (const state of known.values()) {
    const { heads, moves } = state;
    const chosen = sum(heads);
    layers[chosen].push(state);
    if (chosen === ports) {
      moves.push([findOrAddState(heads.filter((count) => count > 1).map((count) => count - 1)), 1]);
      continue;
    }
    moves.push([findOrAddState([...heads, 1]), 1 - heads.length / ports]);
    for (const count of new Set(heads)) {
      const [first, last] = [heads.indexOf(count), heads.lastIndexOf(count)];
      moves.push([findOrAddState(heads.with(first, count + 1)), (last - first + 1) / ports]);
    }
  }
  return layers;
}

function exactSaturation(ports: number): number {
  const states = buildChain(ports).flat();
  const full = states.filter(({ heads }) => sum(heads) === ports);
  const choosing = states.slice(0, -full.length);
  const move = (state: State): void => {
    for (const [next, chance] of state.moves) next.chance += chance * state.chance;
    state.chance = 0;
  };
  for (let before = -1; ;) {
    choosing.forEach(move);
    const served = sumBy(full, ({ heads, chance }) => chance * heads.length) / ports;
    if (Math.abs(served - before) < TOLERANCE) return served;
    before = served;
    full.forEach(move);
  }
}

/** Past `MOST_EXACT_PORTS`, the excess over the limit is taken to fall as 1 / ports. */
export function crossbarSaturation(ports: number): number {
  if (ports <= MOST_EXACT_PORTS) return exactSaturation(ports);
  return LIMIT + ((exactSaturation(MOST_EXACT_PORTS) - LIMIT) * MOST_EXACT_PORTS) / ports;
}
