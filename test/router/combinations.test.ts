/** The published designs' options, in random combinations. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { prepare } from "../../experiments/index.js";
import { InputError } from "../../index.js";
import { fates, rowsFor } from "./fates.js";

const oneOf = (...choices) => fc.constantFrom(...choices);
const merged = (...parts) => fc.tuple(...parts).map((each) => Object.assign({}, ...each));

/** Each has at least 9 terminals, and firmware that is proven. */
const networks = oneOf(
  { network: "torus:k=3" },
  { network: "mesh:k=3", program: "mesh-adaptive" },
  { network: "mesh:k=3", program: "mesh-economical" },
  { network: "fat-tree:k=3,n=2", program: "fat-tree-turnaround" },
  { network: "fat-tree:k=4,n=2", twins: "crossed", twinClasses: 2 },
  { network: "multibutterfly:n=4" },
  { network: "omega:k=3,n=2" },
);

const common = fc.record({
  selection: oneOf("first", "random", "credits", "min-mux", "least-used", "least-recent"),
  sharedBus: oneOf("none", "none", "none", "all"),
  linkLatency: oneOf(1, 1, 3),
  sourceQueue: oneOf(undefined, undefined, "priority"),
  occupancy: fc.boolean(),
  fairness: fc.boolean(),
  seed: fc.nat(1000),
});

const arbiters = oneOf(
  {},
  ...["round-robin", "oldest", "priority", "lending", "snapshot"].map((arbiter) => ({ arbiter })),
  { arbiterPolicy: "mrg", arbiterSchedule: "2:swap=0,1; 4:reverse" },
  { arbiterPolicy: "selective-lrg", arbiterReference: "level=1" },
);

const pipelined = merged(
  fc.record({
    core: oneOf("pipelined"),
    routingDelay: oneOf("firmware", 1, 2),
    lookAhead: fc.boolean(),
    switchAllocator: oneOf("separable", "islip"),
    speculative: fc.boolean(),
    holdSwitch: oneOf(false, false, true),
    internalSpeedup: oneOf(1, 1, 1.5),
  }),
  oneOf({ bufferFlits: 2 }, { switching: "cut-through" }, { switching: "store-and-forward" }),
);

const scheduled = fc.record({
  scheduler: oneOf("drr", "dtable", "scfq", "advanced-switching", "infiniband"),
  decisionTime: oneOf("none", "basic"),
  routingDelay: oneOf("firmware", 1),
  lookAhead: fc.boolean(),
  speculative: fc.boolean(),
});

const slotted = merged(
  fc.record({
    routingDelay: oneOf(0, 0, 2),
    stalls: fc.boolean(),
    slotReuse: oneOf("same-cycle", "next-cycle"),
    matching: oneOf("rounds", "rounds", "rounds", "parallel"),
  }),
  oneOf(
    { bufferFlits: 1 },
    { queues: "output", bufferFlits: 2, flowControl: "back-pressure" },
    { queues: "packet", bufferPackets: 1, switching: "store-and-forward" },
    { queues: "register", switching: "store-and-forward", holdSwitch: true },
    { queues: "priority", bufferPackets: 3 },
    { queues: "priority", bufferPackets: 2, switching: "store-and-forward" },
    { queues: "priority", bufferPackets: 2, flowControl: "retry" },
    { bufferPackets: 1, outputPackets: 1 },
    { bufferPackets: 2, outputPackets: 3 },
    { queues: "latch", bufferFlits: 1 },
    { parkingPackets: 2, bufferFlits: 1 },
    { centralFlits: 0, bufferFlits: 1 },
    { centralFlits: 24, bufferFlits: 2 },
  ),
);

function isAccepted(experiment) {
  try {
    return Boolean(prepare(experiment, {}));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

test.each([
  ["pipelined", fc.oneof(pipelined, scheduled)],
  ["slotted", slotted],
])("fuzz: on the %s core, no combination loses or duplicates a flit", (_, core) => {
  const last = { cycle: 6, source: 0, destination: 1, flits: 1 };
  fc.assert(
    fc.property(merged(networks, common, arbiters, core), rowsFor(9, 4), (settings, first) => {
      const rows = [...first, last];
      const experiment = { ...settings, traffic: { packets: rows } };
      fc.pre(isAccepted(experiment));
      const found = fates(experiment);
      const { graph, core } = found.simulation.network;
      expect(found.simulation.measurement().status).toBe("ok");
      expect(found.filter((latency) => latency > 0)).toHaveLength(rows.length);
      const delivered = new Array(graph.terminals).fill(0);
      graph.outputPeer.forEach((peer, output) => {
        if (peer < -1) delivered[-2 - peer] += core.flitsSent[output];
      });
      const sent = new Array(graph.terminals).fill(0);
      for (const { destination, flits } of rows) sent[destination] += flits;
      expect(delivered).toEqual(sent);
      expect(core.inspector.holding(() => true).filter(({ flits }) => flits > 0)).toEqual([]);
    }),
    { numRuns: Math.ceil((fc.readConfigureGlobal().numRuns ?? 200) / 4), maxSkipsPerRun: 3 },
  );
});
