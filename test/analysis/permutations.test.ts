import { describe, expect, test } from "vitest";
import { RouteFinder, enumerate, matchings } from "../../analysis/index.js";
import { loadProgram } from "../../experiments/index.js";
import { DEFAULTS } from "../../experiments/schema/fields.js";
import { permutations } from "../../index.js";
import { wilsonInterval } from "../../network/index.js";
import { exactCount, publishedCount, ringMatchings } from "../../studies/cc-banyan/formulas.js";
import { Arena, RandomStreams } from "../../support/index.js";
import { flitwork, packets } from "../helpers.js";

const range = (length) => [...Array(length).keys()];
const countOf = (network, more) => permutations({ network, ...more }).count;

describe("counting", () => {
  test.each([
    [2, 2, 8n],
    [2, 3, 128n],
    [2, 4, 32_768n],
    [3, 1, 6n],
    [3, 2, 16_848n],
    [3, 3, 2_100_454_730_275_479_552n],
    [4, 2, 11_383_898_112n],
  ])("a CC-banyan with k = %d and n = %d passes %s", (k, n, count) => {
    expect(countOf(`cc-banyan:k=${k},n=${n}`)).toMatchObject({
      method: "stages",
      passing: String(count),
    });
    expect(exactCount(k, n)).toBe(count);
  });

  test("the rings, and the published formula", () => {
    expect(ringMatchings(3, 27)).toEqual([1n, 439_204n, 1n]);
    expect(ringMatchings(4, 16)).toEqual([1n, 17_155n, 17_155n, 1n]);
    expect([1, 2, 3].map(publishedCount)).toEqual([6n, 17_928n, 9_186_971_873_084_582_400n]);
  });

  test("with each row's own column left out, the matchings are the derangements", () => {
    expect(matchings(range(6).map((row) => range(6).filter((at) => at !== row)))).toEqual([265n]);
  });

  test.each([
    ["cc-banyan:n=3", "all", 128n],
    ["cc-banyan:k=3,n=2", "all", 16_848n],
    ["omega:n=3", "none", 2n ** 12n],
  ])("trying each permutation of %s gives the same", (network, sharedBus, count) => {
    const { image, topology } = loadProgram({ network }, {});
    expect(enumerate(new RouteFinder(image, topology, { ...DEFAULTS, sharedBus }))).toBe(count);
  });

  test.each([
    ["omega:n=5", {}, 2n ** 80n],
    ["baseline:k=3,n=2", {}, 6n ** 6n],
    ["crossbar:k=12", {}, 479_001_600n],
    ["cc-banyan:n=2", { sharedBus: "none" }, 24n],
    ["crossbar:k=3", { sharedBus: "all" }, 0n],
    ["omega:n=2", { faults: [{ router: 0, port: 0 }] }, 0n],
    // On a line, a gap is crossed once each way or not at all. A router between two crossed gaps has three
    // settings, and any other has one, so the count is a corner of the sixth power of [[1, 1], [1, 3]].
    ["mesh:k=6,n=1", {}, 232n],
  ])("%s with %o passes %s", (network, more, count) => {
    expect(countOf(network, more).passing).toBe(String(count));
  });

  test("a sample's interval holds the exact share", () => {
    const { count } = permutations({ network: "omega:n=3" }, { samples: 2000 });
    expect(count).toMatchObject({ method: "sampling", samples: 2000, undecided: 0 });
    expect(count.interval[0]).toBeLessThan(4096 / 40_320);
    expect(count.interval[1]).toBeGreaterThan(4096 / 40_320);
    // Newcombe's example of the score interval.
    expect(wilsonInterval(81, 263).map((end) => end.toFixed(4))).toEqual(["0.2553", "0.3662"]);
  });
});

describe("one permutation", () => {
  test("a conflict is on a router in a CC-banyan, and on a channel in an omega", () => {
    const conflictOn = (network) =>
      permutations({ network, traffic: "bit-reverse" }).permutations[0].conflict;
    // 1→4 has the offset 3 and 2→2 has none, so both are in row 2 of stage 1.
    expect(conflictOn("cc-banyan:n=3")).toEqual({
      kind: "crowded",
      packets: [
        { source: 1, destination: 4 },
        { source: 2, destination: 2 },
      ],
      places: [{ router: 10 }],
    });
    expect(conflictOn("omega:n=3").places).toEqual([{ router: 0, port: 0, peer: "router 4" }]);
  });

  test("three packets cannot share a dilated butterfly's two channels, but a multibutterfly finds ways", () => {
    const verdict = (network) => permutations({ network, traffic: "transpose" }).permutations[0];
    const { packets, places } = verdict("dilated-butterfly").conflict;
    expect([packets.length, places.length]).toEqual([3, 2]);
    const steps = verdict("multibutterfly").routes.flatMap(({ path }) => path.map(String));
    expect(new Set(steps).size).toBe(64 * 5);
  });

  test("with a choice of routes, the answer is that of trying them all", () => {
    const ways = (from, to) => {
      const moves = [Math.sign((to % 4) - (from % 4)), 4 * Math.sign((to >> 2) - (from >> 2))];
      if (from === to) return [[]];
      return moves
        .filter(Boolean)
        .flatMap((move) => ways(from + move, to).map((rest) => [`${from} ${move}`, ...rest]));
    };
    const fits = ([options, ...rest], taken) =>
      !options ||
      options.some(
        (way) => !way.some((step) => taken.includes(step)) && fits(rest, [...taken, ...way]),
      );
    const random = new RandomStreams(new Arena(), 1, "setup", 1);
    const experiment = { network: "mesh:k=4", program: "mesh-adaptive" };
    const kinds = range(24).map(() => {
      const permutation = [...random.permutation(0, 16)];
      const all = permutation.map((to, from) => ways(from, to)).sort((a, b) => a.length - b.length);
      const [{ passes, conflict }] = permutations(experiment, { permutation }).permutations;
      expect(passes).toBe(fits(all, []));
      return conflict?.kind ?? "passes";
    });
    expect(new Set(kinds)).toEqual(new Set(["passes", "crowded", "every choice"]));
  });

  test("a list of packets or a matrix may leave terminals idle", () => {
    const passes = (traffic) => permutations({ network: "omega:n=2", traffic }).passes;
    expect(passes(packets([0, 0, 0], [0, 2, 1]))).toBe(false);
    expect(passes({ matrix: range(4).map((row) => [0, 0, Number(row === 1), 0]) })).toBe(true);
  });
});

test.each([
  ["--permutation 0,-,1,-", 1, /0→0 and 2→1 both need port 0 of router 0/],
  ["--json", 0, /"passing": ?"16"/],
  ["--permutation 0,1,1,2", 2, /--permutation: terminals 1 and 2 both send to 1/],
  ["--permutation 0,1", 2, /found 2 destinations, but .* has 4 terminals/],
  ["--traffic hot-spot", 2, /--traffic: .* not a permutation/],
])("permutations omega:n=2 %s exits with %d", (flags, code, text) => {
  const { status, stdout, stderr } = flitwork(`permutations omega:n=2 ${flags}`);
  expect([status, stdout + stderr]).toEqual([code, expect.stringMatching(text)]);
});

test("a sampled share that is nearly all is not shown as 100%", () => {
  // With none blocked, Wilson's lower bound is n / (n + 1.96²).
  const { stdout } = flitwork("permutations crossbar:k=2 --samples 10000");
  expect(stdout).toContain("Between 99.96% and 100%");
});
