import { expect, test } from "vitest";
import { createTopology } from "../../topology/index.js";
import { checkTopology } from "./harness.js";

/** Labels are strings of bits, the most significant first. */
function byFewestShuffles(classesPerShuffle) {
  return ({ n }, source, destination) => {
    const [from, to] = [source, destination].map((label) => label.toString(2).padStart(n, "0"));
    const hops = [[source, 0]];
    for (let at = from, vcClass = 0; at !== to; hops.push([parseInt(at, 2), vcClass])) {
      let r = 0;
      while (!to.startsWith(at.slice(r, n - 1))) r++;
      if (at[n - 1] !== to[n - 1 - r]) at = at.slice(0, n - 1) + to[n - 1 - r];
      else [at, vcClass] = [at.slice(1) + at[0], vcClass + classesPerShuffle];
    }
    return hops;
  };
}

const BITS = ["n=3", "n=4", "n=5", "n=6"];
checkTopology("shuffle-exchange", { sizes: BITS, route: byFewestShuffles(0) });
checkTopology("shuffle-exchange-vc", { sizes: BITS, route: byFewestShuffles(1) });

checkTopology("complete", {
  sizes: ["k=2", "k=3", "k=8", "k=37"],
  route: (_, source, destination) => [...new Set([source, destination])].map((at) => [at, 0]),
});

checkTopology("crossbar", { sizes: ["k=2", "k=3", "k=8", "k=37"], route: () => [[0, 0]] });

checkTopology("chordal-ring", {
  sizes: ["k=6,w=3", "k=8,w=3", "k=14,w=7", "k=20,w=9", "k=32,w=5", "k=50,w=3"],
  route({ k, w }, source, destination) {
    const hops = [[source, 0]];
    for (let [at, vcClass] = hops[0]; at !== destination; hops.push([at, vcClass])) {
      const ahead = (destination - at + k) % k;
      const upwards = at % 2 === 1 && ahead >= w ? w : 1;
      const downwards = at % 2 === 0 && k - ahead >= w ? -w : -1;
      const next = at + (2 * ahead <= k ? upwards : downwards);
      if (next < 0 || next >= k) vcClass = 1;
      at = (next + k) % k;
    }
    return hops;
  },
});

test.each(["complete:k=5", "chordal-ring:k=10,w=5", "crossbar:k=3"])(
  "in %s, input p and output p face the same neighbour",
  (network) => {
    const { inputPeer, outputPeer } = createTopology(network).graph;
    expect(inputPeer).toEqual(outputPeer);
  },
);

test("shuffle-exchange names its twin, at the sizes that the twin has", () => {
  expect(createTopology("shuffle-exchange:n=16").safeTwin).toBe("shuffle-exchange-vc:n=16");
  expect(createTopology("shuffle-exchange-vc:n=16").safeTwin).toBeUndefined();
  expect(createTopology("shuffle-exchange:n=17").safeTwin).toBeUndefined();
});

test.each([
  ["shuffle-exchange:n=21", /limit of 1,048,576/],
  ["shuffle-exchange-vc:n=17", /at most 16, but is 17; it needs n classes/],
  ["complete:k=4097", /4,097 ports .* limit/],
  ["crossbar:k=4097", /4,097 ports .* limit/],
  ["chordal-ring:k=15", /even, but is 15; use 14 or 16/],
  ["chordal-ring:w=8", /but is 8; with k=64, use an odd w from 3 to 31/],
  ["chordal-ring:k=10", /but is 7; with k=10, use an odd w from 3 to 5/],
  ["chordal-ring:k=8,w=5", /but is 5; with k=8, use w=3/],
])("%s is refused", (network, message) => {
  expect(() => createTopology(network)).toThrow(message);
});
