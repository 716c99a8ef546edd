/** Short ways to declare the names that a topology gives to firmware. */
import { type Fact, within } from "../isa/index.js";

/** A number that is the same everywhere, such as a port's. */
export function fixedFact(name: string, meaning: string, value: number): Fact {
  return { name, time: "assembly", meaning, value: () => value };
}

/** A number that describes a router. It is known at load. */
export function routerFact(name: string, meaning: string, value: (router: number) => number): Fact {
  return { name, time: "load", meaning, value: ({ router }) => value(router) };
}

/** A function of arguments that each run from 0 up to a count, as in `{ node: routers }`. */
export function functionFact(
  name: string,
  counts: Readonly<Record<string, number>>,
  meaning: string,
  value: (...args: number[]) => number,
): Fact {
  const parameters = Object.keys(counts);
  const labels = parameters.map((parameter) => `the ${parameter} of ${name}`);
  const limits = Object.values(counts);
  return {
    name,
    time: "assembly",
    parameters,
    meaning,
    value(_, ...args) {
      for (let at = 0; at < args.length; at++) within(labels[at], args[at], 0, limits[at] - 1);
      return value(...args);
    },
  };
}
