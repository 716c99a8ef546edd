/** The input buffers of a banyan, and the way that packets turn at each, when all sources share one distribution. */
import { type Graph, terminalPeer } from "../../topology/index.js";
import type { Banyan } from "./banyan.js";

/** One buffer, or several that symmetry keeps in the same state. */
export interface BanyanBuffer {
  readonly stage: number;
  readonly copies: number;
  /** The other buffer of its switch, by its place in the list. */
  readonly partner: number;
  /** For each output of the switch: the buffer that it feeds, or from the last stage the terminal. */
  readonly onward: readonly number[];
  /** The chance that a new packet wants the switch's first output. */
  readonly upper: number;
}

/**
 * Stage by stage. Where all switches of stage 0 have one shape, as in every delta network, the buffers of all
 * switches of a shape are alike, so N − 1 stand for the N log N.
 */
export function listBuffers(
  { stages, inputs, peers, shapes }: Banyan,
  { routers, inputRouter }: Graph,
  probabilities: readonly number[],
): BanyanBuffer[] {
  const isSymmetric = stages[0].every((router) => shapes[router] === shapes[stages[0][0]]);
  const keyOf = (input: number): number => (isSymmetric ? shapes[inputRouter[input]] : input);
  const reached = new Float64Array(routers);
  const beyond = (peer: number): number =>
    peer < 0 ? probabilities[terminalPeer(peer)] : reached[inputRouter[peer]];
  for (const router of stages.flat().reverse())
    reached[router] = beyond(peers[router][0]) + beyond(peers[router][1]);

  const places = new Map<number, number>();
  const kept: { input: number; stage: number; copies: number }[] = [];
  stages.forEach((members, stage) => {
    for (const input of members.flatMap((router) => inputs[router])) {
      const place = places.get(keyOf(input)) ?? kept.push({ input, stage, copies: 0 }) - 1;
      places.set(keyOf(input), place);
      kept[place].copies++;
    }
  });
  const placeOf = (input: number): number => places.get(keyOf(input)) as number;
  return kept.map(({ input, stage, copies }) => {
    const router = inputRouter[input];
    return {
      stage,
      copies,
      partner: placeOf(inputs[router][Number(inputs[router][0] === input)]),
      onward: peers[router].map((peer) => (peer < 0 ? terminalPeer(peer) : placeOf(peer))),
      upper: reached[router] > 0 ? beyond(peers[router][0]) / reached[router] : 0.5,
    };
  });
}
