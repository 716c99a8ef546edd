/** How a waiting head chooses among those of the firmware's candidates that could be granted. */
import { type Arena, RandomStreams } from "../../support/index.js";

/** The candidate with the lowest rank is chosen, and the earliest of those that tie. */
export type Selection = (input: number, output: number) => number;

export interface SelectionContext {
  readonly arena: Arena;
  readonly seed: number;
  readonly inputs: number;
  readonly occupancy: (output: number) => number;
}

export const SELECTIONS = {
  first: () => () => 0,
  random: ({ arena, seed, inputs }) => {
    const streams = new RandomStreams(arena, seed, "selection", inputs);
    return (input) => streams.fraction(input);
  },
  credits:
    ({ occupancy }) =>
    (_, output) =>
      occupancy(output),
} as const satisfies Record<string, (context: SelectionContext) => Selection>;

export type SelectionName = keyof typeof SELECTIONS;
