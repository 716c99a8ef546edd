/** The published designs' options, to be drawn at random. Some combinations are refused. */
import fc from "fast-check";

export const oneOf = (...choices) => fc.constantFrom(...choices);
export const merged = (...parts) => fc.tuple(...parts).map((each) => Object.assign({}, ...each));

export const common = fc.record({
  selection: oneOf("first", "random", "credits", "min-mux", "least-used", "least-recent"),
  sharedBus: oneOf("none", "none", "none", "all"),
  linkLatency: oneOf(1, 1, 3),
  sourceQueue: oneOf(undefined, undefined, "priority"),
  occupancy: fc.boolean(),
  fairness: fc.boolean(),
  seed: fc.nat(1000),
});

export const arbiters = oneOf(
  {},
  ...["round-robin", "oldest", "priority", "lending", "snapshot"].map((arbiter) => ({ arbiter })),
  { arbiterPolicy: "mrg", arbiterSchedule: "2:swap=0,1; 4:reverse" },
  { arbiterPolicy: "selective-lrg", arbiterReference: "level=1" },
);

export const pipelined = merged(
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

export const scheduled = fc.record({
  scheduler: oneOf("drr", "dtable", "scfq", "advanced-switching", "infiniband"),
  decisionTime: oneOf("none", "basic"),
  routingDelay: oneOf("firmware", 1),
  lookAhead: fc.boolean(),
  speculative: fc.boolean(),
});

export const slotted = merged(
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
