/**
 * Local traffic, from Choi and Kim, "Cost-effective multistage interconnection network for NUMA model system".
 * A source's window holds the terminals whose highest bit that differs from its own is one of 1 to `window`.
 * So the source itself, and the terminal that differs only in bit 0, are outside.
 */
import { InputError } from "../../support/index.js";
import type { Context, PatternType } from "./pattern.js";

export const WINDOW = { window: 1, locality: 0.8 } as const;

/** The source's aligned block, which is its window and two more; and the share of packets for the window. */
function windowOf({ spec, topology: { terminals, name } }: Context): [number, number] {
  const { window = WINDOW.window, locality = WINDOW.locality } = spec;
  // The paper's widest window is all the terminals, which makes the traffic uniform.
  if (2 ** window === terminals) return [terminals, 1 - 2 / terminals];
  const block = 2 ** (window + 1);
  if (terminals % block === 0) return [block, locality];
  const bits = Math.log2(terminals & -terminals);
  const widest = 2 ** bits === terminals ? bits : bits - 1;
  throw new InputError(
    `a window of ${window} needs a multiple of ${block} terminals, but ${name} has ${terminals}; use ${widest >= 1 ? `a window of at most ${widest}` : "another size or pattern"}`,
  );
}

export const windowPattern: PatternType = {
  name: "window",
  summary: "A share of packets goes to nearby addresses, and the rest to the others",
  options: ["window", "locality"],
  create(context) {
    const [block, locality] = windowOf(context);
    const { terminals } = context.topology;
    return (source, fraction) => {
      if (fraction < locality)
        return source ^ (2 + Math.floor((fraction / locality) * (block - 2)));
      const choice = Math.floor(((fraction - locality) / (1 - locality)) * (terminals - block + 2));
      return choice < 2 ? source ^ choice : ((source | (block - 1)) + choice - 1) % terminals;
    };
  },
  shares(context) {
    const [block, locality] = windowOf(context);
    const inside = locality / (block - 2);
    const outside = (1 - locality) / (context.topology.terminals - block + 2);
    return (source, destination) => {
      const difference = source ^ destination;
      return difference >= 2 && difference < block ? inside : outside;
    };
  },
};
