/** What a program is required to be, as in `minimal,adaptive,classes=2`. */
import type { Proof } from "../../analysis/index.js";
import { InputError, quote, unknownName } from "../../support/index.js";

export interface Expectation {
  /** As it was written. */
  readonly expected: string;
  /** `null` where the search could not tell, or found only a range. */
  readonly found: boolean | number | null;
  readonly met: boolean;
}

type Facts = Proof & { readonly classes: number };

const not = (value: boolean | null): boolean | null => (value === null ? null : !value);

const PROPERTIES = new Map<string, (facts: Facts) => boolean | null>([
  ["minimal", ({ minimal }) => minimal],
  ["non-minimal", ({ minimal }) => not(minimal)],
  ["adaptive", ({ adaptive }) => adaptive],
  ["oblivious", ({ adaptive }) => not(adaptive)],
  ["deterministic", ({ deterministic }) => deterministic],
  ["deadlock-free", ({ deadlockFree }) => deadlockFree],
]);

const FIGURES = new Map<string, (facts: Facts) => number | null | undefined>([
  ["classes", ({ classes }) => classes],
  ["hops", ({ maxHops, estimates }) => (estimates?.maxHops ? null : maxHops)],
  ["words", ({ cost }) => cost?.words],
  ["registers", ({ cost }) => cost?.registers],
  ["header-bits", ({ cost }) => cost?.headerBits],
  ["instructions", ({ cost }) => cost?.worstInstructions],
]);

const RELATIONS: Readonly<Record<string, (found: number, wanted: number) => boolean>> = {
  "=": (found, wanted) => found === wanted,
  "<=": (found, wanted) => found <= wanted,
  ">=": (found, wanted) => found >= wanted,
  "<": (found, wanted) => found < wanted,
  ">": (found, wanted) => found > wanted,
};

/** Refuses a term that means nothing, before any work is done. */
export function parseExpectations(terms: readonly string[]): ((facts: Facts) => Expectation)[] {
  return terms.flatMap((term) => term.split(",")).map((term) => parseExpectation(term.trim()));
}

function parseExpectation(expected: string): (facts: Facts) => Expectation {
  const [, name, rest] =
    /^((?:[^<>=]*[^<>=\s])?)\s*([<>=].*)?$/s.exec(expected.toLowerCase()) ?? [];
  const [, relation, wanted] = /^([<>]=?|=)\s*(\d+)$/.exec(rest ?? "") ?? [];
  const [property, figure] = [PROPERTIES.get(name), FIGURES.get(name)];
  if (property && rest === undefined)
    return (facts) => ({ expected, found: property(facts), met: property(facts) === true });
  if (figure && relation) {
    return (facts) => {
      const found = figure(facts) ?? null;
      // Where only a range of the most hops is known, that is enough if both of its ends will do.
      const known = name === "hops" && facts.estimates?.maxHops ? facts.estimates.maxHops : [found];
      const met = known.every(
        (value) => value !== null && RELATIONS[relation](value, Number(wanted)),
      );
      return { expected, found, met };
    };
  }
  if (!property && !figure)
    throw new InputError(
      unknownName("expectation", name, [...PROPERTIES.keys(), ...FIGURES.keys()]),
      ["expect"],
    );
  throw new InputError(
    `found ${quote(expected)}; write ${property ? `${name} alone` : `${name}=2, or ${name}<=2`}`,
    ["expect"],
  );
}
