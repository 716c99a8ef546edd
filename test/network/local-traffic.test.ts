import { expect, test } from "vitest";
import { trafficText } from "../../experiments/index.js";
import { run } from "../../index.js";
import { createPattern, createShares } from "../../network/index.js";
import { createTopology } from "../../topology/index.js";

/** What a source draws must be what the verifier is told, and both must be `expected`. */
function expectRow(network, spec, source, expected) {
  const topology = createTopology(network);
  const [draw, shares] = [createPattern, createShares].map((make) => make(spec, topology, 1));
  const drawn = expected.map(() => 0);
  for (let at = 0; at < 4800; at++) drawn[draw(source, (at + 0.5) / 4800)] += 1 / 4800;
  expect(drawn).toEqual(expected.map((share) => expect.closeTo(share, 3)));
  expect(expected.map((_, to) => shares(source, to))).toEqual(
    expected.map((share) => expect.closeTo(share, 12)),
  );
}

test.each([
  [8, 1, 0.4, 5, [0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.2, 0.2]],
  [8, 2, 0.3, 2, [0.05, 0.05, 0.35, 0.35, 0.05, 0.05, 0.05, 0.05]],
  [8, 3, 0.3, 2, Array(8).fill(1 / 8)],
  [4, 1, 1, 3, [0.5, 0.5, 0, 0]],
  [2, 1, 1, 1, [0.5, 0.5]],
  [12, 1, 0, 10, [...Array(8).fill(0.1), 0, 0, 0.1, 0.1]],
])("of %i terminals, a window of %i with locality %d", (k, window, locality, source, expected) => {
  expectRow(`crossbar:k=${k}`, { pattern: "window", window, locality }, source, expected);
});

test.each([
  [{ probabilities: [0.4] }, [0.4, 0.2, 0.2, 0.2]],
  [{ probabilities: [0.5, 0], terminals: [3, 1] }, [0.25, 0, 0.25, 0.5]],
  [{ probabilities: [1, 2, 0, 5] }, [0.125, 0.25, 0, 0.625]],
])("a distribution of %j", (options, expected) => {
  expectRow("crossbar:k=4", { pattern: "distribution", ...options }, 2, expected);
});

test.each([
  ["window:locality=0.5", { window: 1, locality: 0.5 }, "window (0.5 inside a window of 1)"],
  [
    "distribution:terminal=5,probability=0.2",
    { terminals: [5], probabilities: [0.2] },
    "distribution (0.2 to terminal 5)",
  ],
])("%s is kept in the result", (traffic, options, text) => {
  const { experiment } = run({ network: "mesh:k=4", traffic, load: 0.01, warmup: 0, cycles: 10 });
  expect(experiment.traffic).toMatchObject(options);
  expect(trafficText(experiment)).toContain(text);
});

test.each([
  [16, "window:window=5", /multiple of 64 terminals.* at most 4/],
  [12, "window:window=2", /at most 1/],
  [9, "window", /another size or pattern/],
  [16, "window:locality=1.5", /locality/],
  [16, "uniform:locality=0.5", /only window traffic/],
  [4, "distribution:probability=0.7,probability=0.7", /add up to 1.4/],
  [2, "distribution:probability=0,probability=0", /above 0/],
  [2, { pattern: "distribution", probabilities: [0.1, 0.1, 0.1] }, /only 2 terminals/],
  [4, "distribution:terminal=1", /a probability for each/],
  [4, "distribution:terminal=4,probability=0.5", /no terminal 4/],
  [4, { pattern: "distribution", terminals: [1, 1], probabilities: [0.1, 0.1] }, /once/],
])("with %i terminals, %j is refused", (k, traffic, message) => {
  expect(() => run({ network: `crossbar:k=${k}`, traffic })).toThrow(message);
});
