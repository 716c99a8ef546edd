import fc from "fast-check";
import { expect, test } from "vitest";
import { RegisterValues } from "../../emulator/index.js";
import { assemble, route, run } from "../../index.js";
import { BINARY_OPERATORS, UNARY_OPERATORS, emptySite } from "../../isa/index.js";
import { Firmware, walk } from "../../network/index.js";
import { Arena } from "../../support/index.js";
import { createTopology } from "../../topology/index.js";
import { lines } from "../helpers.js";

const term = (kind, names, ...args) =>
  fc.record({ kind: fc.constant(kind), name: fc.constantFrom(...names), args: fc.tuple(...args) });

const { expression } = fc.letrec((tie) => {
  const inner = tie("expression");
  return {
    expression: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(
        fc.integer({ min: -3, max: 9 }),
        fc.constantFrom(31, 2 ** 31, 2 ** 40),
        term("fact", ["router", "inport"]),
        term("earlier", ["first", "second"]),
      ),
      term("binary", Object.keys(BINARY_OPERATORS), inner, inner),
      term("unary", Object.keys(UNARY_OPERATORS), inner),
      term("function", ["min", "channel", "hash"], inner, inner),
      term("fact", ["coord"], inner, inner),
      term("table", ["primes"], inner),
      term("choice", ["?:"], inner, inner, inner),
    ),
  };
});

test("fuzz: generated code gives constants the same values, and the same errors, as closures", () => {
  const { facts } = createTopology("mesh:k=3");
  const image = { tables: [{ name: "primes", values: [2, 3, 5, 7] }] };
  let evaluated = 0;
  fc.assert(
    fc.property(expression, expression, fc.nat(8), (second, third, router) => {
      const registers = Object.entries({ first: 5, second, third }).map(([name, value]) => ({
        name,
        value,
      }));
      const site = { ...emptySite(), router, inport: 2 };
      const [generated, plain] = [true, false].map((isHot) => {
        const values = new RegisterValues(registers, { image, facts, site, random: () => 0 });
        const row = new Int32Array(3);
        values.evaluate(0);
        try {
          values.evaluator([1, 2], isHot)(row, 1);
          return row;
        } catch (error) {
          return error.message;
        }
      });
      expect(generated).toEqual(plain);
      evaluated += Number(typeof plain !== "string");
    }),
    { numRuns: 5 * fc.readConfigureGlobal().numRuns },
  );
  expect(evaluated).toBeGreaterThan(50);
});

test("firmware that keeps only the constants of the routers that it meets takes the same routes", () => {
  const topology = createTopology("full-ring-tree:n=5");
  const { image } = assemble("full-ring-tree", { network: topology.name });
  for (let source = 0; source < topology.terminals; source += 3) {
    const [few, all] = [true, false].map((keepsFew) => {
      const options = { instructionBudget: 99, seed: 1, keepsFew };
      const firmware = new Firmware(new Arena(), image, topology, options);
      return walk(firmware, source, (7 * source + 4) % topology.terminals, { choose: () => 0 });
    });
    expect(few).toEqual(all);
  }
});

test("route, as run does, refuses a constant that has no value at a router off its path", () => {
  const source = lines(".topology ring:k=8", ".const bad = 1 / (router - 6)", "OUT local");
  const message = /division by zero \(loading router 6 /;
  expect(() => route({ program: { source } }, 1, 1)).toThrow(message);
  expect(() => run({ program: { source } })).toThrow(message);
});
