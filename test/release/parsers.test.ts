import { Script, createContext } from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError, parseExperiment } from "../../index.js";
import { PARSERS } from "./parsers.js";

const RUNS = { numRuns: Number(process.env.FUZZ_RUNS ?? 15) };
/** Far past any honest work. A test's own time limit cannot stop a loop or a regular expression, but a script's can. */
const HANG_MILLISECONDS = 20_000;

const [script, context] = [new Script("action()"), createContext()];

async function readOrRefuse(name, input) {
  context.action = () => PARSERS[name].read(input);
  try {
    await script.runInContext(context, { timeout: HANG_MILLISECONDS });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

test.each(Object.keys(PARSERS))(
  "fuzz: %s: damage is read, or refused",
  { timeout: 120_000 + 200 * RUNS.numRuns },
  async (name) => {
    const { samples, inputs, read } = PARSERS[name];
    // Damage to a sample that is refused anyway would reach nothing.
    for (const sample of samples) await read(sample);
    await fc.assert(
      fc.asyncProperty(inputs, (input) => readOrRefuse(name, input)),
      RUNS,
    );
  },
);

// A pattern that backtracks would take minutes over any of these.
test.each([
  ["a trace", "", "\r", "x"],
  ["a trace", "0,0,", "0", "x"],
  ["a trace", "", "(", ""],
  ["a trace", "0", "#", "x"],
  ["a trace", "0,0,1", "%", ""],
  ["a diagnosis log", "", "[", ""],
  ["an edge list", "a,b\n", ".", "x,b"],
  ["an edge list", "", "(", ",b"],
  ["a matrix to multiply", "", "[", "x"],
  ["a BookSim2 file", "k = ", "1", "x;"],
  ["debugger commands", "print 1", " ", "x"],
  ["debugger commands", "set R1", " ", "x"],
  ["debugger commands", "", "a", " "],
  ["--load", "", "0", "x"],
  ["--scheduler-table", "0", " ", "x"],
  ["--set", "R1", " ", "x"],
  ["--expect", "hops", " ", "x"],
])("%s does not hang on %j and a long run of %j", (name, before, repeated, after) =>
  readOrRefuse(name, before + repeated.repeat(500_000) + after),
);

test("traffic that is nested deeper than the stack is refused", () => {
  const deep = "[".repeat(50_000) + "]".repeat(50_000);
  expect(() => parseExperiment(`{"traffic": {"matrix": ${deep}}}`)).toThrow(InputError);
});
