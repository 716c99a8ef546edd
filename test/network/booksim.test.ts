import { describe, expect, test } from "vitest";
import { run } from "../../index.js";
import { BOOKSIM } from "./booksim-results.js";

const error = (ours, theirs) => Math.abs(ours / theirs - 1);

describe.each(BOOKSIM)("$name", ({ settings, points, overload }) => {
  const at = (load) => run({ ...settings, load, routingDelay: 1, warmup: 3000, cycles: 9000 });

  test.each(points.map((point, index) => [...point, index < 2 ? 0.02 : 0.05]))(
    "at load %d, the latency is BookSim2's %d",
    (load, latency, hops, tolerance) => {
      const result = at(load);
      expect(result.status).toBe("ok");
      expect(error(result.meanLatency, latency)).toBeLessThan(tolerance);
      expect(error(result.meanHops, hops)).toBeLessThan(0.02);
    },
  );

  test("under overload, the throughput is BookSim2's", () => {
    const result = at(1);
    expect(result).toMatchObject({ status: "saturated", meanLatency: null });
    expect(error(result.acceptedLoad, overload)).toBeLessThan(0.05);
  });
});
