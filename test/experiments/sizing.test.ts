import { expect, test } from "vitest";
import { resolveTerminals, withPorts } from "../../apps/cli/flags/named-places.js";
import { build } from "../../commands/asm/assemble.js";
import { romSet } from "../../commands/asm/rom-set.js";
import { size } from "../../commands/size/size.js";
import { sizeReport } from "../../reports/text/size-report.js";
import { lines, packets } from "../helpers.js";

const line = {
  links: [
    ["a", "b"],
    ["b", "c"],
  ],
};
/** The ends take 3 instructions. The middle takes 3 towards a, and 4 otherwise. */
const program = {
  source: lines(
    ...[".router 0", "CMP dest, #0", "BEQ home", "OUT 0", "home: OUT 1", ".endrouter"],
    ...[".router 1", "CMP dest, #1", "BLT left", "BGT right", "OUT 2", "left: OUT 0"],
    ...["right: OUT #local - 1", ".endrouter"],
    ...[".router 2", "CMP dest, #2", "BEQ home", "OUT 0", "home: OUT 1", ".endrouter"],
  ),
};

test("each router is sized from its own program and the packets that pass it", () => {
  const { routers } = size({ network: line, program });
  expect(routers).toMatchObject([
    { name: "a", handlers: 2, words: 4, registers: 2, meanInstructions: 3, worstInstructions: 3 },
    { name: "b", handlers: 3, words: 6, registers: 3, worstInstructions: 4 },
    { name: "c", handlers: 2, words: 4, registers: 2, meanInstructions: 3, worstInstructions: 3 },
  ]);
  // Two pairs go through b towards a, two towards c, and three end there.
  expect(routers[1].meanInstructions).toBeCloseTo((2 * 3 + 5 * 4) / 7);
});

test("the assembler's cost covers every router's program, not only the first or the longest", () => {
  expect(build(program, { network: line }).cost).toEqual({
    words: 6,
    registers: 3,
    bestInstructions: 3,
    worstInstructions: 4,
  });
});

// From a to c takes 17 cycles, and ceil(3 / ipc) twice and ceil(4 / ipc) once.
test.each([
  [27, 1],
  [26, 1.34],
  [24, 1.5],
  [22, 3],
  [20, 4],
  [37, 0.5],
  [19, null],
])("a lone packet arrives within %d cycles at an ipc of %s and no less", (latency, ipc) => {
  const traffic = packets([0, 0, 2, 4]);
  const { clock, passed } = size({ network: line, program, traffic }, { latency });
  expect([clock.ipc, passed]).toEqual([ipc, ipc !== null]);
});

test("a handler that is always busy does not carry its load, however short the window", () => {
  // Terminal b alone gives its handler 0.1 / 4 packets a cycle, of 11 / 3 instructions each.
  const { clock } = size({ network: line, program, load: 0.1, cycles: 500 });
  expect(clock.ipc).toBeGreaterThanOrEqual(0.09);
  expect(clock.ipc).toBeLessThan(0.2);
});

test("failed links are routed round, and one that cuts a terminal off is left out", () => {
  const network = { links: [...line.links, ["c", "a"], ["c", "d"]] };
  // With one cycle for each decision, a to c takes 15 cycles by its link, and 20 round by b.
  const result = size({ network, traffic: packets([0, 0, 2, 4]) }, { anyFaults: 1, latency: 19 });
  const report = sizeReport(result);
  expect(report).toContain("Left out, as a terminal is cut off without: c to d.");
  expect(report).toContain("No clock is enough without: a to c.");
  expect([result.anyFaults.length, result.passed]).toEqual([4, false]);
});

test("firmware that is not proven is not sized", () => {
  const result = size({ network: "ring:k=5", program: "ring-no-dateline" });
  expect(result).toMatchObject({ passed: false, needs: null, routers: [] });
  expect(sizeReport(result).join("\n")).toMatch(/there is a cycle/);
});

test.each([
  [{}, { latency: 30 }, /^load: a latency is met at some load/],
  [{}, { latency: "soon" }, /^latency: found "soon"/],
  [{}, { latencyOf: "p90" }, /^latencyOf: unknown figure/],
  [{ core: "slotted" }, {}, /only the pipelined core/],
  [{}, { anyFaults: 1 }, /give a network and no program/],
  [{ faults: [{ router: 0, port: 0, cycle: 9 }] }, {}, /does not change as it runs/],
])("sizing %j with %j is refused", (fields, options, message) => {
  expect(() => size({ network: line, program, ...fields }, options)).toThrow(message);
});

test("a ROM set has the labels that senders must look up", () => {
  const labelled = (header) =>
    romSet(
      build({
        source: lines(".topology ring:k=3", ".table t = 7, 5, 6", `.header h = ${header}`, "OUT 0"),
      }).image,
    );
  const { headers, layout } = labelled("t[dest] + 1");
  expect([...headers]).toEqual([8, 6, 7]);
  expect(layout.headers).toEqual([{ register: 1, name: "h", value: "t[dest] + 1" }]);
  expect(layout.tables).toEqual([{ name: "t", values: [7, 5, 6] }]);
  expect(labelled("t[dest] + src").headers).toBeUndefined();
});

test("a graph's links and terminals can be given by its routers' names", () => {
  const network = {
    routers: [{ name: "a", terminals: 0 }, { name: "b", terminals: 2 }, "c"],
    links: [...line.links, ["b", "c"]],
  };
  const link = (router, port) => withPorts([{ router, port }], { network }, {})[0].port;
  const terminal = (source) => resolveTerminals({ source }, { network }, {}).source;
  expect([link("b", "a"), link("b", 2), terminal("c"), terminal(1)]).toEqual([0, 2, 2, 1]);
  expect(() => link("b", "c")).toThrow("give one of the ports 1, 2");
  expect(() => link("a", "c")).toThrow('its links lead to "b"');
  expect(() => terminal("a")).toThrow("has no terminal");
  expect(() => terminal("b")).toThrow("give one of 0, 1");
});
