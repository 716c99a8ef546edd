/**
 * Local traffic, from Choi and Kim, "Cost-effective multistage interconnection network for NUMA model system".
 * A source's window holds the terminals whose highest bit that differs from its own is one of 1 to `window`.
 * So the source itself, and the terminal that differs only in bit 0, are outside.
 */
import { InputError } from "../../support/index.js";
import { type Context, type PatternType, withShares } from "./pattern.js";

export const WINDOW = { window: 1, locality: 0.8 } as const;

/** The size of the source's aligned block, which is its window and two more terminals; and the window's share of packets. */
function checkWindow({ spec, topology: { terminals, name } }: Context): [number, number] {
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
    const [block, locality] = checkWindow(context);
    const { terminals } = context.topology;
    const outsiders = terminals - block + 2;
    return withShares(
      (source, fraction) => {
        if (fraction < locality)
          return source ^ (2 + Math.floor((fraction / locality) * (block - 2)));
        const choice = Math.floor(((fraction - locality) / (1 - locality)) * outsiders);
        return choice < 2 ? source ^ choice : ((source | (block - 1)) + choice - 1) % terminals;
      },
      (source, destination) => {
        const difference = source ^ destination;
        const isInside = difference >= 2 && difference < block;
        return isInside ? locality / (block - 2) : (1 - locality) / outsiders;
      },
    );
  },
};
