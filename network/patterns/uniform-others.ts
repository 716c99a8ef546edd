import { InputError } from "../../support/index.js";
import type { Context, PatternType } from "./pattern.js";

function othersOf({ topology: { terminals, name } }: Context): number {
  if (terminals > 1) return terminals - 1;
  throw new InputError(`uniform-others traffic needs two terminals, but ${name} has only one`);
}

export const UNIFORM_OTHERS: PatternType = {
  name: "uniform-others",
  aliases: [],
  summary: "Any terminal but the source, with equal chance",
  create(context) {
    const others = othersOf(context);
    return (source, fraction) => (source + 1 + Math.floor(fraction * others)) % (others + 1);
  },
  shares(context) {
    const others = othersOf(context);
    return (source, destination) => Number(source !== destination) / others;
  },
};
