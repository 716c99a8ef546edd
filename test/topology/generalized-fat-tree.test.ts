import { expect, test } from "vitest";
import { run, verify } from "../../index.js";
import { checkTopology } from "./harness.js";

checkTopology("generalized-fat-tree", {
  sizes: ["h=1,a=2,b=1", "h=3,a=3,b=2", "h=4,a=2,b=1", "h=3,a=2,b=3", "h=2,a=5,b=5"],
  adaptive: true,
  // Levels count from 1 at the leaves. The first way up keeps to member 0 of each group.
  route({ h, a, b }, source, destination) {
    const above = (level) =>
      level === h ? 0 : above(level + 1) + a ** (h - level - 1) * b ** level;
    const over = (terminal, level) =>
      above(level) + Math.floor(terminal / a ** level) * b ** (level - 1);
    const from = (level) =>
      over(source, level) === over(destination, level)
        ? [over(source, level)]
        : [over(source, level), ...from(level + 1), over(destination, level)];
    return from(1).map((router) => [router, 0]);
  },
});

test("FT(3, 3, 2) has 9 + 6 + 4 switches, and its climbing packets share every link up", () => {
  const result = verify({
    network: "generalized-fat-tree",
    traffic: "uniform-others",
    routingDelay: 1,
  });
  expect(result).toMatchObject({ routers: 19, terminals: 27, channels: 60, minimal: true });
  // Of the 26 others, 2 are under the same switch, 6 are two hops away and 18 are four.
  expect(result.meanHops).toBeCloseTo((6 * 2 + 18 * 4) / 26, 9);
  // The 9 terminals of a subtree have 4 links out of it.
  expect(result.throughput.channelBound).toBeCloseTo(4 / ((9 * 18) / 26), 9);
});

test("uniform-others traffic reaches every terminal but its source", () => {
  const pairs = new Set();
  const write = ({ source, destination }) => pairs.add(`${source}>${destination}`);
  run(
    { network: "crossbar:k=3", traffic: "uniform-others", warmup: 0, cycles: 2000 },
    { hops: { write } },
  );
  expect([...pairs].sort()).toEqual(["0>1", "0>2", "1>0", "1>2", "2>0", "2>1"]);
});
