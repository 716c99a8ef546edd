import fc from "fast-check";
import { expect, test } from "vitest";
import { createActor } from "xstate";
import { HANDLER_EVENTS, handlerTable } from "../../emulator/statechart.js";
import {
  assemble,
  createHandler,
  disassemble,
  execute,
  run,
  verify,
  handlerMachine,
  inputControllerMachine,
} from "../../index.js";
import { SOURCES } from "../../programs/index.js";
import { FLOW_EVENTS, flowTable } from "../../router/index.js";
import { stateName } from "../../support/index.js";
import { anyValue, anyWords } from "../arbitraries.js";
import { lines } from "../helpers.js";

const wordsOf = (...source) => assemble(lines(...source)).words;

function routed(handler, header) {
  handler.interruptForHeader([header]);
  handler.run();
  return handler.halt?.message ?? handler.candidates.at(-1).channel;
}

function control(handler, memory, registers = []) {
  handler.interruptForControl({ memory, registers });
  handler.run();
}

test("the controller initialises a handler with LPG, LR, LSR and ECP", () => {
  const { trace } = execute("figure-8", { trace: "boot" });
  expect(trace.map(({ mnemonic }) => mnemonic).join(" ")).toBe("LPG LR LR LSR ECP CMP BC OUT");
});

test("LPG loads words where it is told, LR sets a register that lasts, and ECP sets the entry", () => {
  const handler = createHandler("OUT 1");
  const program = wordsOf("ADD R1, R9, R2", "OUT R2");
  control(
    handler,
    [...wordsOf("LPG R1, R2, R3", "LR R9, R4", "ECP 10"), ...program],
    [0, 3, 10, 2, 100],
  );
  expect(handler.memory.slice(10)).toEqual(program);
  expect([routed(handler, 5), routed(handler, 6)]).toEqual([105, 106]);
  control(handler, wordsOf("ECP 0"));
  expect(routed(handler, 5)).toBe(1);
});

test("LSR sets the address and the protect fields", () => {
  const handler = createHandler(lines(".word 0", "MOV R4, R1", "OUT R4"));
  control(handler, wordsOf("LSR R0, R0", "ECP"), [0x43000001]);
  expect(routed(handler, 7)).toBe(7);
  control(handler, wordsOf("LSR R0, R0", "ECP"), [0x42000001]);
  expect(routed(handler, 7)).toMatch(/R4 is past the 4 registers/);
  expect(handler.status).toMatchObject({ interrupt: 3, protect1: 2 });
});

test("with the execute bit clear, the control program is in the handler's own memory", () => {
  const handler = createHandler(lines("LR R5, R1", "ECP", "OUT R5"));
  control(handler, wordsOf("LSR R0, R0", "ECP"), [2]);
  control(handler, [], [0, 42]);
  expect(routed(handler, 0)).toBe(42);
});

test("with the execute bit set, the routing program is the one after the controller's ECP", () => {
  const handler = createHandler("OUT 1");
  const own = [...handler.memory];
  const program = wordsOf("CMP R1, R0", "BEQ zero", "OUT 7", "zero: OUT 8");
  const setBit = (bit, words = []) =>
    control(handler, [...wordsOf("LSR R0, R0", "ECP"), ...words], [bit << 30]);
  setBit(1, program);
  expect([routed(handler, 5), routed(handler, 0), handler.memory]).toEqual([7, 8, own]);
  control(handler, wordsOf("LR R9, R0", "ECP"));
  expect([routed(handler, 5), handler.status.execute]).toEqual([7, 1]);
  setBit(0);
  expect([routed(handler, 5), handler.status.execute]).toEqual([1, 0]);
  setBit(1);
  expect(routed(handler, 0)).toBe(8);
  setBit(1, [0]);
  routed(handler, 0);
  expect(handler.halt).toMatchObject({ interrupt: 4, address: 0, memory: "controller" });
});

const inController = (name) => `${SOURCES[name]}\n.execute controller\n`;
const FIGURE_9 = Object.keys(SOURCES).find((name) => name.endsWith("/figure-9.rasm"));

test(".execute controller leaves the handler's memory empty, also across a MSG", () => {
  const source = inController(FIGURE_9);
  const options = { set: { router: 8, dest: 0 }, trace: "boot" };
  const [own, external] = ["figure-9", source].map((program) => execute(program, options));
  const fetched = ({ trace }) => trace.map(({ mnemonic, line }) => [mnemonic, line]);
  expect(fetched(own)).toEqual([["LPG", undefined], ...fetched(external)]);
  expect(external).toMatchObject({ port: 3, instructions: 7, waitCycles: 12 });
  expect(external.trace.filter(({ memory }) => memory === "handler")).toEqual([]);
  expect(createHandler(source)).toMatchObject({ memory: [], status: { execute: 1 } });
  expect(disassemble(assemble(source).image)).toContain(".execute controller");
});

test.each(["cubes/mesh.rasm", FIGURE_9])("%s runs and is proven alike in either memory", (name) => {
  const [own, external] = [SOURCES[name], inController(name)].map((source) => {
    const experiment = { network: "mesh:k=3", program: { source }, load: 0.03, cycles: 500 };
    const { status, latency } = run(experiment);
    return { status, latency, passed: verify(experiment).passed };
  });
  expect(external).toEqual({ ...own, passed: true });
  expect(external.latency.mean).toBeGreaterThan(0);
});

test.each([
  [["CMP R1, R1", "ECP"], [], /general instruction, and the handler is in the privileged state/],
  [["LPG R0, R0, R1", "ECP"], [0, 3], /cannot copy 3 words/],
  [["LR R5, R1", "ECP R5"], [0, -1], /cannot resume at -1/],
  [["LR R5, R1", "ECP R5"], [0, 65_536], /cannot resume at 65536/],
])(
  "the control program %j is a program check, and a sound one revives the handler",
  (source, registers, message) => {
    const handler = createHandler("OUT 1");
    control(handler, wordsOf(...source), registers);
    expect([handler.state, handler.halt.message]).toEqual([
      "halted",
      expect.stringMatching(message),
    ]);
    control(handler, wordsOf("ECP"));
    expect(routed(handler, 0)).toBe(1);
  },
);

test("a control program waits for OUT, and then goes before a waiting header", () => {
  const handler = createHandler(lines("CMP R1, R1", "OUT 1"));
  const seen = [];
  handler.interruptForHeader([1]);
  handler.step();
  handler.interruptForHeader([2]);
  handler.interruptForControl({ memory: wordsOf("ECP"), registers: [] });
  while (handler.step())
    seen.push(`${handler.state} ${handler.status.interrupt}${handler.status.privileged}`);
  expect(seen).toEqual([
    ...["normal.operating 10", "normal.idle 10"],
    ...["privileged.operating 21", "normal.idle 20"],
    ...["normal.operating 10", "normal.operating 10", "normal.idle 10"],
  ]);
});

test("a hardware failure goes before everything, and a halted handler takes no header", () => {
  const handler = createHandler(lines("CMP R1, R1", "OUT 1"));
  handler.interruptForHeader([1]);
  handler.step();
  handler.interruptForFailure("bus error");
  expect(routed(handler, 2)).toBe("bus error");
  expect([handler.state, handler.status.interrupt, handler.instructions]).toEqual(["halted", 0, 0]);
});

test("only .state passes from one header to the next", () => {
  const handler = createHandler(
    lines(
      ".state R2 = 0, 4",
      ".const R3 = 1",
      ".word 0x01090309, 0x01030303",
      "ADD R2, R9, R2",
      "OUT R2",
    ),
  );
  expect([0, 0, 0].map(() => routed(handler, 0))).toEqual([1, 2, 3]);
});

test("Figure 9: MSG waits privileged, and LSR and ECP resume at the answer's address", () => {
  const { trace, port, instructions, waitCycles } = execute("figure-9", {
    set: { router: 8, dest: 0 },
    trace: true,
  });
  expect(
    trace
      .filter(({ memory }) => memory !== "processor")
      .map(({ mnemonic }) => mnemonic)
      .join(" "),
  ).toBe("CMP BC BC MSG LSR ECP OUT");
  expect([port, instructions, waitCycles]).toEqual([3, 7, 12]);
  const handler = createHandler("figure-9");
  const states = [];
  handler.interruptForHeader([0, 0]);
  while (handler.step()) if (states.at(-1) !== handler.state) states.push(handler.state);
  expect(states).toEqual([
    "normal.operating",
    "privileged.idle",
    "privileged.operating",
    "normal.operating",
    "normal.idle",
  ]);
});

test("a routine sends back the registers that it changes, and the condition outlasts the MSG", () => {
  const source = lines(
    "CMP dest, #3",
    "MSG dest, dest, dest",
    "back: BLT low",
    "OUT 0",
    "low: OUT dest",
    ".processor 2",
    "ADD dest, dest, dest",
    "CMP dest, dest",
    "OUT back",
    ".endprocessor",
  );
  expect(execute(source, { set: { dest: 2 } })).toMatchObject({ port: 4, instructions: 7 });
});

test("a function gets the message, and its answer is checked", () => {
  const source = lines(".reg way", "MSG R1, R5, R7", "go: OUT way");
  const messages = [];
  const answered = (answer) =>
    execute(source, {
      set: { R1: 1, R5: 5, R7: 7, router: 3 },
      processor: { delayCycles: 4, answer: (message) => (messages.push(message), answer) },
    });
  expect(answered({ resume: "go", registers: { way: 9 } })).toMatchObject({
    port: 9,
    waitCycles: 4,
  });
  expect(messages).toEqual([{ router: 3, inport: 0, parameter: 1, registers: [5, 0, 7] }]);
  expect(answered({ resume: "og" }).fault.message).toMatch(/did you mean "go"/);
  expect(answered({ resume: 2 }).fault.message).toMatch(/from 0 to 1/);
  expect(answered({ resume: 1, registers: { way: 0.5 } }).fault.message).toMatch(/32-bit integer/);
  expect(answered(undefined).fault.line).toBe(2);
});

test("fuzz: any words, as a routing or a control program, end idle or halted", () => {
  fc.assert(
    fc.property(
      anyWords,
      anyWords,
      fc.array(anyValue, { maxLength: 9 }),
      (program, memory, registers) => {
        const handler = createHandler(
          { source: `.extension adaptive\n.word ${program.join()}` },
          { instructionBudget: 200 },
        );
        routed(handler, 3);
        control(handler, [...memory.filter((word) => word >>> 28 === 1), ...memory], registers);
        handler.interruptForHeader([1]);
        handler.run();
        expect(handler.state).toBe(handler.halt ? "halted" : "normal.idle");
      },
    ),
  );
});

test.each([
  ["handler", handlerMachine, handlerTable(), HANDLER_EVENTS],
  ["input controller", inputControllerMachine, flowTable(), FLOW_EVENTS],
])("fuzz: the %s's table keeps step with a live actor", (_, machine, table, events) => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...events), { size: "medium" }), (types) => {
      const actor = createActor(machine).start();
      let state = 0;
      for (const type of types) {
        const next = table.on(type)[state];
        expect(next >= 0).toBe(actor.getSnapshot().can({ type }));
        actor.send({ type });
        if (next >= 0) state = table.next(state, table.events[type]);
        expect(table.states[state]).toBe(stateName(actor.getSnapshot().value));
      }
    }),
    { numRuns: 50 },
  );
});
