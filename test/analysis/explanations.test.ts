/** What a failed proof shows, on networks small enough to follow by hand. */
import { expect, test } from "vitest";
import { verify } from "../../index.js";
import { lines } from "../helpers.js";

/** Port 0 goes up the ring. The first line of `source` is line 3. */
const onRing = (...source) =>
  verify({ program: lines(".topology ring:k=3", ".extension adaptive", ...source) });

test("the limit on hops holds for the longest route, though each state on it is also reached sooner", () => {
  // It wanders for up to `most` hops, and then has up to 2 to go. Six channels allow 12.
  const wandering = (most) =>
    onRing(
      ".header target = dest",
      `.header left = ${most}`,
      "CMP left, #0",
      "BEQ home",
      "RND left, left",
      "on: OUT 0",
      "home: CMP target, #router",
      "BNE on",
      "OUT local",
    );
  // Those of 12 hops end where they began, and so are left out of the figure.
  expect(wandering(10)).toMatchObject({ undelivered: 0, maxHops: 11 });
  expect(wandering(11)).toMatchObject({
    undeliveredPairs: [
      [2, 0],
      [0, 1],
      [1, 2],
    ],
    failures: [{ message: expect.stringContaining("more than 12 hops"), path: { length: 13 } }],
  });
});

test("a loop is shown with its routers and header, by a packet for another terminal", () => {
  expect(onRing(".header a = 7", ".header b = 8", "OUT 0").failures).toMatchObject([
    {
      kind: "loop",
      message: expect.stringContaining("routers 2, 0, 1, 2 for ever"),
      source: 1,
      destination: 0,
      router: 1,
      inport: 1,
      header: { a: 7, b: 8 },
    },
  ]);
});

test("a missing escape is blamed on the OUT of the execution that lacks it", () => {
  const { missingEscape } = onRing(
    ".classes 2",
    ".escape 1",
    ".reg coin",
    "CMP dest, #router",
    "BEQ here",
    "RND #2, coin",
    "CMP coin, #1",
    "BEQ bare",
    "ALT 0",
    "OUT channel(0, 1)",
    "bare: ALT 0",
    "OUT 0",
    "here: OUT local",
  );
  expect(missingEscape).toMatchObject({ source: 1, destination: 0, router: 1, line: 14, path: [] });
});

test("an escape that is missing only where terminal 0 sends is found", () => {
  const { missingEscape } = onRing(
    ".classes 2",
    ".escape 1",
    "CMP dest, #router",
    "BEQ here",
    "ALT 0",
    "OUT channel(0, router != 0 || inport != local)",
    "here: OUT local",
  );
  expect(missingEscape).toMatchObject({ source: 0, destination: 1, router: 0 });
});
