import { expect, test } from "vitest";
import { emptySite } from "../../isa/index.js";
import { createTopology } from "../../topology/index.js";
import { checkTopology } from "./harness.js";

/** Labels are arrays of digits, the least significant first. */
const digitsOf = (value, k, n) =>
  Array.from({ length: n }, (_, i) => Math.floor(value / k ** i) % k);
const valueOf = (digits, k) => digits.reduce((sum, digit, i) => sum + digit * k ** i, 0);
const left = (x, m) => [x[m - 1], ...x.slice(0, m - 1), ...x.slice(m)];
const right = (x, m) => [...x.slice(1, m), x[0], ...x.slice(m)];

/**
 * Follows a line's label. At stage j, `into` gives its label as an input, and the destination's `digit`
 * then replaces the `pivot`.
 */
function throughSwitches(rule) {
  return ({ k = 2, n }, source, destination) => {
    const { stages = n, into = (x) => x, pivot = () => 0, digit = (j) => n - 1 - j } = rule(n);
    let line = digitsOf(source, k, n);
    return Array.from({ length: stages }, (_, j) => {
      line = into(line, j);
      line[pivot(j)] = digitsOf(destination, k, n)[digit(j)];
      const others = line.filter((_, i) => i !== pivot(j));
      return [j * k ** (n - 1) + valueOf(others, k), 0];
    });
  };
}

const SIZES = ["k=2,n=1", "k=2,n=2", "k=2,n=4", "k=3,n=3", "k=5,n=2"];
const BINARY_SIZES = ["n=2", "n=3", "n=4", "n=5"];

checkTopology("omega", {
  sizes: SIZES,
  route: throughSwitches((n) => ({ into: (x) => left(x, n) })),
});

checkTopology("delta", {
  sizes: SIZES,
  route: throughSwitches((n) => ({ into: (x, j) => (j === 0 ? x : left(x, n)) })),
});

checkTopology("baseline", {
  sizes: SIZES,
  route: throughSwitches((n) => ({ into: (x, j) => (j === 0 ? x : right(x, n - j + 1)) })),
});

checkTopology("generalized-cube", {
  sizes: SIZES,
  route: throughSwitches((n) => ({ pivot: (j) => n - 1 - j })),
});

checkTopology("benes", {
  sizes: SIZES.slice(1),
  route: throughSwitches((n) => ({
    stages: 2 * n - 1,
    into: (x, j) => (j === 0 ? x : j < n ? right(x, n - j + 1) : left(x, j - n + 2)),
    digit: (j) => (j < n - 1 ? j : 2 * n - 2 - j),
  })),
});

checkTopology("extra-stage-cube", {
  sizes: BINARY_SIZES,
  route: throughSwitches((n) => {
    const pivot = (j) => (j === 0 ? 0 : n - j);
    return { stages: n + 1, pivot, digit: pivot };
  }),
});

checkTopology("sw-banyan", {
  sizes: SIZES,
  route({ k, n }, source, destination) {
    const [from, to] = [digitsOf(source, k, n), digitsOf(destination, k, n)];
    return Array.from({ length: n + 1 }, (_, j) => [
      j * k ** n + valueOf([...to.slice(0, j), ...from.slice(j)], k),
      0,
    ]);
  },
});

function bySignedTag(bitOf) {
  return ({ n }, source, destination) => {
    const hops = [[source, 0]];
    for (let j = 0, row = source; j < n; j++) {
      row +=
        Math.sign(destination - source) * (Math.abs(destination - source) & (1 << bitOf(j, n)));
      hops.push([(j + 1) * 2 ** n + row, 0]);
    }
    return hops;
  };
}

checkTopology("adm", { sizes: BINARY_SIZES, route: bySignedTag((j, n) => n - 1 - j) });
checkTopology("gamma", { sizes: BINARY_SIZES, route: bySignedTag((j) => j) });

/** Where each output leads, as `router.input`; a dash for a port that is missing. */
function outputsOf(network, router) {
  const { firstInput, firstOutput, outputPeer, inputRouter } = createTopology(network).graph;
  return [...outputPeer.subarray(firstOutput[router], firstOutput[router + 1])]
    .map((input) =>
      input < 0 ? "-" : `${inputRouter[input]}.${input - firstInput[inputRouter[input]]}`,
    )
    .join(" ");
}

// Worked by hand. Routes show neither input ports nor idle channels.
test.each([
  ["omega:n=3", 2, "4.1 5.1"],
  ["delta:k=3,n=2", 1, "3.1 4.1 5.1"],
  ["baseline:n=3", 1, "4.1 6.1"],
  ["generalized-cube:n=3", 2, "4.1 6.1"],
  ["benes:n=3", 13, "18.0 19.0"],
  ["extra-stage-cube:n=3", 2, "4.1 5.1"],
  ["sw-banyan:k=3,n=2", 16, "19.2 22.2 25.2"],
  ["adm:n=3", 1, "9.0 13.1"],
  ["adm:n=3", 5, "13.0 - 9.2"],
  ["adm:n=3", 15, "23.0 17.1 21.2"],
  ["gamma:n=3", 0, "8.0 9.1 15.2"],
  ["gamma:n=3", 17, "25.0 29.1 29.2"],
])("in %s, router %i leads to %s", (network, router, outputs) => {
  expect(outputsOf(network, router)).toBe(outputs);
});

test.each([
  ["omega:k=3,n=3", 20, { stages: 3, stage: 2, row: 2, pivot: 0 }],
  ["benes:n=3", 13, { stages: 5, stage: 3, row: 1 }],
  ["extra-stage-cube:n=3", 5, { k: 2, stages: 4, stage: 1, pivot: 2 }],
  ["sw-banyan:n=3", 31, { stages: 4, stage: 3, row: 7 }],
  ["adm:n=3", 3, { stride: 4, straight: 0, plus: 1, minus: 1 }],
  ["adm:n=3", 4, { stride: 4, plus: 2, minus: 2 }],
  ["adm:n=3", 8, { stride: 2, plus: 1, minus: 2 }],
  ["gamma:n=3", 16, { stride: 4, plus: 1, minus: 2 }],
  ["gamma:n=3", 24, { stride: 0, plus: -1, minus: -1 }],
])("in %s, router %i knows %o", (network, router, known) => {
  const { facts } = createTopology(network);
  for (const [name, value] of Object.entries(known))
    expect(facts.get(name).value({ ...emptySite(), router }), name).toBe(value);
});

test.each([
  ["omega:n=17", /1,114,112 routers .* limit/],
  ["delta:k=4097,n=1", /4,097 ports .* limit/],
  ["benes:n=1", /at least 2, but is 1/],
  ["extra-stage-cube:k=4", /parameter "k"/],
  ["gamma:n=16", /1,114,112 routers .* limit/],
])("%s is refused", (network, message) => {
  expect(() => createTopology(network)).toThrow(message);
});
