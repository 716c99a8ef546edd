import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { prepare } from "../../experiments/index.js";
import { run } from "../../index.js";
import { Simulation } from "../../network/index.js";
import { sum } from "../../support/index.js";
import { flitwork, inFolder, packets } from "../helpers.js";

const simulationOf = (experiment) => {
  const { arena, plan } = prepare(experiment, {});
  return new Simulation(arena, plan);
};

describe("occupancy", () => {
  test("of two packets for one output, the loser gathers in its buffer", () => {
    const { cycles, occupancy } = run({
      network: "crossbar:k=2",
      core: "slotted",
      traffic: packets([0, 0, 1, 3], [0, 1, 1, 3]),
      occupancy: true,
    });
    // At the ends of cycles 0 to 5, the winner has 1, 1, 1 flits there, and the loser 1, 2, 3, 3, 2, 1.
    const totals = { flits: 15, packets: 9, flitsBeyondFirst: 6, packetsBeyondFirst: 4 };
    for (const [name, total] of Object.entries(totals))
      expect(occupancy[name] * cycles, name).toBeCloseTo(total, 3);
  });

  test("a queue at an output belongs to the router that sends", () => {
    const { occupancy } = run({
      network: "mesh:k=3,n=1",
      queues: "output",
      traffic: packets([0, 0, 2, 4], [0, 1, 2, 4]),
      occupancy: true,
    });
    expect(occupancy.byRouter.flitsBeyondFirst.map(Math.sign)).toEqual([0, 1, 0]);
  });

  test("cycles that are skipped as idle count as empty", () => {
    const traffic = packets([0, 0, 1, 1], [50_000_000, 0, 1, 1]);
    const result = run({ network: "crossbar:k=2", core: "slotted", traffic, occupancy: true });
    expect(result.occupancy.flits * result.cycles).toBeCloseTo(2, 4);
  });

  test.each(["input", "output", "central", "parking"])(
    "with %s queues it obeys Little's law",
    (queues) => {
      const given = { network: "omega:n=3", queues, load: 0.4, cycles: 3000 };
      const { occupancy, latency, acceptedLoad } = run({ ...given, occupancy: true });
      expect(occupancy.flits / (8 * acceptedLoad * latency.network)).toBeCloseTo(1, 1.7);
    },
  );

  const BUSY = { network: "torus:k=3", load: 0.5, warmup: 50, cycles: 150 };
  test.each([
    { routingDelay: 1, traffic: "uniform:size=1,size=5" },
    { core: "slotted", linkLatency: 2, traffic: "consecutive:size=1,size=5" },
  ])("with %j, it is what the debugger shows, and changes no other figure", (options) => {
    const given = { ...BUSY, ...options };
    const plain = run(given);
    const { occupancy, ...rest } = run({ ...given, occupancy: true });
    expect({ ...rest, experiment: plain.experiment }).toEqual(plain);
    expect(plain.experiment).not.toHaveProperty("occupancy");

    const simulation = simulationOf(given);
    const { core, graph } = simulation.network;
    const flits = Array(9).fill(0);
    let [beyond, listed] = [0, 0];
    simulation.advance(50);
    for (let cycle = 0; cycle < 150; cycle++) {
      simulation.advance(1);
      for (const buffer of core.inspector.holding(() => true)) {
        if (buffer.input === undefined) continue;
        flits[graph.inputRouter[buffer.input]] += buffer.flits / 150;
        beyond += Math.max(0, buffer.flits - 1) / 150;
        listed += buffer.packets.length / 150;
      }
    }
    flits.forEach((mean, at) => expect(occupancy.byRouter.flits[at]).toBeCloseTo(mean, 3));
    expect(occupancy.flitsBeyondFirst).toBeCloseTo(beyond, 3);
    expect(sum(occupancy.byRouter.packets)).toBeCloseTo(occupancy.packets, 2);
    // The debugger also lists a packet whose flits have yet to come.
    expect(occupancy.packets).toBeLessThan(listed);
    expect(occupancy.packets).toBeGreaterThan(occupancy.flits - beyond);
  });

  test("going back to a snapshot gives the same figures, with traffic that has a memory", () => {
    const simulation = simulationOf({ ...BUSY, traffic: "consecutive", occupancy: true });
    simulation.advance(90);
    const snapshot = simulation.arena.snapshot();
    simulation.advance(Infinity);
    const first = simulation.measurement();
    simulation.arena.restore(snapshot);
    while (!simulation.advance(7));
    expect(simulation.measurement()).toEqual(first);
  });

  test("a run and a sweep show it", () => {
    // Each terminal sends a flit in every cycle, to an output of its own.
    const flags = "crossbar:k=4 --core slotted --traffic opposite --cycles 100 --occupancy";
    expect(flitwork(`run ${flags} --load 1`).stdout).toContain("4.00 flits of 4.00 packets");
    inFolder({}, (folder) => {
      const { stdout } = flitwork(`sweep ${flags} --loads 1 --out out`, folder);
      expect(stdout).toMatch(/Flits queued.*\n.* 4\.00 +0\.00 +4\.00/);
      expect(readFileSync(`${folder}/out/points.csv`, "utf8")).toMatch(/queuedFlits,[^]*,4,4,0,0,/);
    });
  });
});
