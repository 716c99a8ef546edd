import { expect, test } from "vitest";
import { completed } from "../../analysis/index.js";
import { execute, run, verify } from "../../index.js";
import { inversionIn } from "../../studies/coda/probes.js";
import { againstRegister } from "../../studies/coda/shift-register.js";
import { emptyNetwork } from "../../studies/coda/structure.js";
import { Lab } from "../../studies/lab.js";
import { gather } from "../../studies/study.js";

test("omega:k=4,n=3 rotates a line's number left by two bits before each stage", () => {
  const pairs = Array.from({ length: 256 }, (_, at) => [at % 64, (at * 37 + (at >> 6)) % 64]);
  const packets = pairs.map(([source, destination]) => ({ cycle: 0, source, destination }));
  const seen = pairs.map(() => []);
  run(
    { network: "omega:k=4,n=3", program: "omega-rotating", core: "slotted", traffic: { packets } },
    {
      hops: {
        write: ({ packet, router, input, output }) => seen[packet].push([router, input, output]),
      },
    },
  );
  const expected = pairs.map(([line, destination]) =>
    [0, 1, 2].map((stage) => {
      const entered = ((line << 2) | (line >> 4)) & 63;
      const port = (destination >> (4 - 2 * stage)) & 3;
      line = (entered & ~3) + port;
      return [16 * stage + (entered >> 2), entered & 3, port];
    }),
  );
  expect(seen).toEqual(expected);
});

test.each(["k=2,n=1", "k=2,n=4", "k=3,n=3", "k=5,n=2"])(
  "the rotating tag takes omega's routes at %s",
  (size) => {
    expect(
      verify({ network: `omega:${size}`, program: "omega-rotating" }, { sameAs: "omega" }).passed,
    ).toBe(true);
  },
);

test("a router moves the tag's top digit to the bottom", () => {
  const { port, registers } = execute("omega-rotating", {
    network: "omega:k=4,n=3",
    set: { tag: 0b10_01_11 },
  });
  expect([port, registers.tag]).toEqual([0b10, 0b01_11_10]);
});

test("a head crosses the empty network in 12 cycles, and a tail in 15", () => {
  expect(gather(emptyNetwork(new Lab())).checks.map(({ measured }) => measured)).toEqual([12, 15]);
});

test("a priority queue serves packets as the chip's shift register would", () => {
  const { mismatches, overtook, fullSteps } = completed(againstRegister(new Lab(), 2000, 1));
  expect(mismatches).toBe(0);
  expect(Math.min(overtook, fullSteps)).toBeGreaterThan(100);
});

test("only forwarding frees an urgent packet from behind starved ones", () => {
  const probe = (mode) => run({ ...inversionIn(mode), cycles: 1100 }).flows[2];
  expect(probe("forwarding").worstLatency).toBe(27);
  expect(probe("priority-only")).toMatchObject({ delivered: 0, unfinished: 1 });
});
