/** Glass and Ni, "The turn model for adaptive routing", and Chiu, "The odd-even turn model for adaptive routing". */
import { expect, test } from "vitest";
import { execute, verify } from "../../index.js";
import { lines } from "../helpers.js";

/** In order of port. */
const HEADINGS = ["E", "W", "N", "S"];
const STEPS = { E: [1, 0], W: [-1, 0], N: [0, 1], S: [0, -1] };

/** The minimal hops from which permitted turns still reach the destination. `heading` is "" at the source. */
function offered(isForbidden, [x, y], [toX, toY], heading) {
  return HEADINGS.filter((way) => {
    const [dx, dy] = STEPS[way];
    const there = [x + dx, y + dy];
    if (dx * (toX - x) + dy * (toY - y) <= 0 || isForbidden(heading + way, x)) return false;
    return (
      (there[0] === toX && there[1] === toY) ||
      offered(isForbidden, there, [toX, toY], way).length > 0
    );
  });
}

/** A packet that came in by port p is heading away from it. */
const headingAt = (inport) => HEADINGS[inport ^ 1] ?? "";
const place = (node, k) => [node % k, Math.floor(node / k)];

function programWithout(turns) {
  const nodes = [...Array(16).keys()];
  const isForbidden = (turn) => turns.includes(turn);
  const cases = (router) =>
    [0, 1, 2, 3, 4].flatMap((inport) =>
      nodes.flatMap((dest) => {
        const ways = offered(isForbidden, place(router, 4), place(dest, 4), headingAt(inport));
        const key = 16 * inport + dest;
        const offers = ways.map(
          (way, at) => `${at < ways.length - 1 ? "ALT" : "OUT"} ${HEADINGS.indexOf(way)}`,
        );
        return ways.length > 0
          ? [`CMP key, #${key}`, `BNE not_${key}`, ...offers, `not_${key}:`]
          : [];
      }),
    );
  return lines(
    ".topology mesh:k=4",
    ".extension adaptive",
    ".reg key",
    ...nodes.flatMap((router) => [
      `.router ${router}`,
      "ADD dest, #16 * inport, key",
      ...cases(router),
      "OUT local",
      ".endrouter",
    ]),
  );
}

test("of the 16 ways to forbid a clockwise and an anticlockwise turn, all but the four mirror pairs are proven", () => {
  const pairs = ["NE", "ES", "SW", "WN"].flatMap((right) =>
    ["EN", "NW", "WS", "SE"].map((left) => [right, left]),
  );
  const failing = pairs.filter((turns) => !verify({ program: programWithout(turns) }).passed);
  expect(failing.map((turns) => turns.join())).toEqual(["NE,EN", "ES,SE", "SW,WS", "WN,NW"]);
});

test.each([
  ["west-first", (turn) => ["NW", "SW"].includes(turn)],
  ["north-last", (turn) => ["NE", "NW"].includes(turn)],
  ["negative-first", (turn) => ["ES", "NW"].includes(turn)],
  ["odd-even", (turn, x) => (x % 2 ? ["NW", "SW"] : ["EN", "ES"]).includes(turn)],
])("%s offers every minimal hop that its turns permit, and no other", (name, isForbidden) => {
  const k = 5;
  const seen = new Set();
  const visit = (src, router, inport, dest) => {
    if (router === dest || seen.has(`${router} ${inport} ${dest}`)) return;
    seen.add(`${router} ${inport} ${dest}`);
    const ways = offered(isForbidden, place(router, k), place(dest, k), headingAt(inport));
    const { candidates } = execute(`mesh-${name}`, {
      network: `mesh:k=${k}`,
      set: { src, router, inport, dest },
    });
    expect([router, dest, candidates.map(({ port }) => HEADINGS[port]).sort()]).toEqual([
      router,
      dest,
      ways.toSorted(),
    ]);
    for (const way of ways)
      visit(src, router + STEPS[way][0] + k * STEPS[way][1], HEADINGS.indexOf(way) ^ 1, dest);
  };
  for (const dest of [0, 7, 11, 13, 19, 22])
    for (let src = 0; src < k * k; src++) visit(src, src, 4, dest);
  expect(seen.size).toBeGreaterThan(200);
});
