/** Traffic in which every source draws from one vector of destination probabilities. */
import { InputError, counted, sum, toDigits } from "../../support/index.js";
import { type Context, type PatternType, withShares } from "./pattern.js";
import { weightedChoice } from "./weighted.js";

/** Terminals that are given no probability share what is left. If there are none, the vector is scaled to add up to 1. */
function completeProbabilities({ spec, topology: { terminals, name } }: Context): number[] {
  const { probabilities = [] } = spec;
  const listed = spec.terminals ?? [...probabilities.keys()];
  const refuse = (problem: string, field = "probabilities"): never => {
    throw new InputError(problem, ["traffic", field]);
  };
  if (listed.length !== probabilities.length)
    refuse("there must be a probability for each of the terminals that are listed");
  if (new Set(listed).size < listed.length) refuse("list each terminal once", "terminals");
  const others = terminals - listed.length;
  const total = sum(probabilities);
  if (others < 0)
    refuse(
      `found ${listed.length} probabilities, but ${name} has only ${counted(terminals, "terminal")}`,
    );
  if (others === 0 && total === 0) refuse("some probability must be above 0");
  if (others > 0 && total > 1 + 1e-9)
    refuse(
      `the probabilities add up to ${toDigits(total, 6)}; make that at most 1, or give one for each of the ${terminals} terminals of ${name}`,
    );
  const vector = Array<number>(terminals).fill(Math.max(0, 1 - total) / Math.max(1, others));
  listed.forEach((terminal, at) => (vector[terminal] = probabilities[at] / (others ? 1 : total)));
  return vector;
}

export const distributionPattern: PatternType = {
  name: "distribution",
  summary: "Given probabilities for some or all terminals; the others share the rest",
  options: ["probabilities", "terminals"],
  create(context) {
    const vector = completeProbabilities(context);
    const choose = weightedChoice(vector);
    return withShares(
      (_, fraction) => choose(fraction),
      (_, destination) => vector[destination],
    );
  },
};
