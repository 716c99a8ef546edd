import { describe, expect, test } from "vitest";
import { startRun } from "../../index.js";
import { lines, packets } from "../helpers.js";

/** Offers each dimension that differs, lowest first. Port i + 1 crosses dimension i. */
const program = lines(
  ".topology hypercube",
  ".extension adaptive",
  ".header tag = dest",
  ".reg left, bit",
  "XOR tag, #router, left",
  ".repeat i, n",
  "CMP left, #1 << i",
  "BNE more",
  "OUT along(i)",
  "more: AND left, #1 << i, bit",
  "CMP bit, #0",
  "BEQ next",
  "ALT along(i)",
  "XOR left, bit, left",
  "next:",
  ".endr",
  "OUT local",
);

function hopsAt(router, experiment) {
  const rows = [];
  const hops = { router, write: (row) => rows.push(row) };
  const run = startRun({ routingDelay: 0, ...experiment }, { hops });
  while (!run.advance(1000));
  expect(run.finish().status).toBe("ok");
  return rows;
}

/** The ports by which router 0 sends the packets for terminal 3. */
const choices = (experiment, ...rows) =>
  hopsAt(0, { network: "hypercube:n=3", program, traffic: packets(...rows), ...experiment })
    .filter(({ destination }) => destination === 3)
    .map(({ output }) => output);

describe.each([{ core: "pipelined" }, { queues: "input" }, { queues: "output" }])("%o", (core) => {
  // Port 2 is granted three times and then port 1 once, all with no choice.
  const spaced = [2, 2, 2, 1, 3, 3, 3, 3].map((destination, at) => [30 * at, 0, destination]);

  test.each([
    ["first", [1, 1, 1, 1]],
    ["min-mux", [1, 1, 1, 1]],
    ["least-used", [1, 1, 1, 2]],
    ["least-recent", [2, 1, 2, 1]],
  ])("in an idle network, %s takes ports %j", (selection, ports) => {
    expect(choices({ ...core, selection }, ...spaced)).toEqual(ports);
  });
});

test.each([{ core: "pipelined" }, { queues: "output" }])(
  "with %o, min-mux avoids a port that a long packet is using",
  (core) => {
    const portOf = (selection) => {
      const traffic = packets([0, 3, 5, 60], [20, 4, 8, 1]);
      const mesh = { network: "mesh:k=3", program: "mesh-no-escape", bufferFlits: 64, traffic };
      return hopsAt(4, { ...core, ...mesh, selection }).find(({ source }) => source === 4).output;
    };
    expect([portOf("first"), portOf("min-mux")]).toEqual([0, 2]);
  },
);
