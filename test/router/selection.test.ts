import { describe, expect, test } from "vitest";
import { startRun } from "../../index.js";
import { lines, packets } from "../helpers.js";

/** Offers each dimension that differs, lowest first. Port i crosses dimension i. */
const program = lines(
  ".topology hypercube",
  ".extension adaptive",
  ".reg left, bit",
  "XOR dest, #router, left",
  ".repeat i, n",
  "CMP left, #1 << i",
  "BNE more",
  "OUT i",
  "more: AND left, #1 << i, bit",
  "CMP bit, #0",
  "BEQ next",
  "ALT i",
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
  // Port 1 is granted three times and then port 0 once, all with no choice.
  const spaced = [2, 2, 2, 1, 3, 3, 3, 3].map((destination, at) => [30 * at, 0, destination]);

  test.each([
    ["first", [0, 0, 0, 0]],
    ["min-mux", [0, 0, 0, 0]],
    ["least-used", [0, 0, 0, 1]],
    ["least-recent", [1, 0, 1, 0]],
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
