import fc from "fast-check";
import { expect } from "vitest";
import { prepare } from "../../experiments/index.js";
import { Simulation } from "../../network/index.js";
import { Packet } from "../../router/index.js";

/** The latency of each packet of a list, or null if it is dropped; and the simulation, at its end. */
export function fates(experiment) {
  const { arena, plan } = prepare(experiment, {});
  const found = [];
  const left = ({ packets: { data }, cycleUnderWay }, packet, isDropped) => {
    expect(found[data[packet + Packet.Id]]).toBeUndefined();
    found[data[packet + Packet.Id]] = isDropped
      ? null
      : cycleUnderWay - data[packet + Packet.Created];
  };
  const simulation = new Simulation(arena, plan, { observer: { left } });
  expect(simulation.advance(1e6)).toBe(true);
  return Object.assign(found, { simulation });
}
export const latencies = (experiment) => [...fates(experiment)];

export const rowsFor = (terminals, longest) =>
  fc
    .array(
      fc.record({
        cycle: fc.nat(6),
        source: fc.nat(terminals - 1),
        destination: fc.nat(terminals - 1),
        flits: fc.integer({ min: 1, max: longest }),
        priority: fc.nat(3),
      }),
      { minLength: 10, maxLength: 50, size: "max" },
    )
    .map((rows) => rows.sort((a, b) => a.cycle - b.cycle));
