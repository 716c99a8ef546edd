import fc from "fast-check";
import { expect, test } from "vitest";
import { createActor } from "xstate";
import { Expression } from "../../debugger/expressions.js";
import { snapshotAt } from "../../debugger/handler-snapshot.js";
import { Debugger, Location, network, routerView } from "../../debugger/index.js";
import { finished } from "../../debugger/position.js";
import { Checkpoints } from "../../debugger/targets/checkpoints.js";
import { handlerChart } from "../../emulator/index.js";
import { prepare } from "../../experiments/index.js";
import { run } from "../../index.js";
import { Simulation } from "../../network/index.js";
import { inputControllerChart } from "../../router/index.js";
import { stateName } from "../../support/index.js";
import { lines, packets } from "../helpers.js";

const open = (experiment) => new Debugger(network(() => experiment, {}));
const short = { warmup: 20, cycles: 1200 };

/** It draws in the header and at each hop, keeps a .state, and offers a choice. */
const RANDOM = lines(
  ".topology ring:k=5",
  ".extension adaptive",
  ".classes 2",
  ".header target = dest",
  ".header noise = random(100)",
  ".state turn = 0, 2",
  ".const up = channel(0, inclass == 1 || router == k - 1)",
  ".reg coin",
  "RND #1000, coin",
  "XOR turn, #1, turn",
  "CMP target, #router",
  "BEQ arrived",
  "onward: AND coin, #63, noise",
  "ALT up",
  "OUT up",
  "arrived: OUT local",
);

const EXPERIMENTS = [
  { program: RANDOM, load: 0.15, selection: "random", ...short },
  { network: "mesh:k=3", program: "congestion", load: 0.3, ...short },
  { program: RANDOM, load: 0.15, selection: "least-recent", lookAhead: true, ...short },
  { network: "mesh:k=3", program: "figure-9", load: 0.05, ...short },
  {
    network: "mesh:k=3",
    load: 0.2,
    reprogram: [{ cycle: 30, program: "mesh-yx", drain: false }],
    ...short,
  },
  { network: "mesh:k=3", load: 0.0005, warmup: 0, cycles: 9000 },
  { network: "smac:k=2,n=2", traffic: packets([0, 0, 3], [3, 1, 2], [5000, 2, 1], [5000, 3, 0]) },
  { network: "ring:k=5", program: "no-dateline", load: 0.9, vcs: 1, bufferFlits: 2, ...short },
  { network: "mesh:k=3", program: "off-the-edge", load: 0.01, ...short },
  {
    network: "omega:n=2",
    faults: [{ router: 1, stuck: "crossed", cycle: 30 }],
    load: 0.2,
    ...short,
  },
];

const direction = fc.constantFrom("forward", "backward");
const anyMove = fc.oneof(
  { weight: 4, arbitrary: fc.tuple(fc.constantFrom("step", "hop"), direction) },
  fc.tuple(fc.constant("continue"), direction),
  fc.tuple(fc.constant("goto"), fc.oneof(fc.nat(60), fc.nat(1300), fc.nat(6000))),
);

/** Everything that a simulation holds. Arrays that have grown further are cut to what is in use. */
function stateOf({ target }) {
  const { network } = target;
  const routers = [...Array(network.graph.routers).keys()].map((router) =>
    routerView(network, router),
  );
  const arrays = target.prepared.arena
    .snapshot()
    .flatMap((owner) => (owner.array ? [Buffer.from(owner.array.buffer)] : []));
  return {
    routers,
    counts: network.packetCounts(),
    arrays: Buffer.concat(arrays).toString("base64"),
  };
}

const handlerOf = (snapshot) =>
  snapshot && { ...snapshot, visit: { ...snapshot.visit, source: null, program: null } };

test("fuzz: after random moves both ways, the state is that of a fresh run to there, and the end is run's", () => {
  fc.assert(
    fc.property(
      fc.constantFrom(...EXPERIMENTS),
      fc.array(anyMove, { minLength: 4, maxLength: 14 }),
      (experiment, moves) => {
        const debug = open(experiment);
        debug.breakpoints.add({ kind: "arrival", router: 1 }, new Expression("packet % 7 == 3"));
        for (const [move, argument] of moves) finished(debug[move](argument));
        const fresh = open(experiment);
        const snapshot = finished(snapshotAt(fresh.target, debug.position));
        expect(handlerOf(debug.snapshot)).toEqual(handlerOf(snapshot));
        expect(stateOf(debug)).toEqual(stateOf(fresh));
        if (!snapshot) {
          const { arena, plan } = prepare(experiment, { recordsWords: true });
          const plain = new Simulation(arena, plan);
          plain.advance(Infinity, debug.position.cycle);
          plain.advance(0);
          expect(stateOf(debug)).toEqual(
            stateOf({ target: { network: plain.network, prepared: { arena } } }),
          );
        }
        finished(debug.goto(Infinity));
        expect(debug.target.result()).toEqual({ ...run(experiment), cautions: [] });
      },
    ),
    { numRuns: fc.readConfigureGlobal().numRuns / 2 },
  );
});

test("going back stops wherever going on did", () => {
  const debug = open(EXPERIMENTS[0]);
  debug.breakpoints.add(
    { kind: "line", location: Location.parse("onward", debug.scope.source.image) },
    new Expression("coin < 20"),
  );
  debug.breakpoints.add({ kind: "watch", register: "turn" }, new Expression("coin > 990"));
  debug.breakpoints.add({ kind: "packet", packet: 40 });
  const stops = (direction) => {
    const positions = [];
    while (finished(debug.continue(direction)).reason === "breakpoint")
      positions.push(debug.position);
    return positions;
  };
  const forward = stops("forward");
  expect(forward.length).toBeGreaterThan(12);
  expect(stops("backward")).toEqual(forward.toReversed());
});

test("past a draw and an OUT, a changed register is undone by going back, and made again by coming forward", () => {
  const debug = open(EXPERIMENTS[0]);
  const view = () => ({ handler: handlerOf(debug.snapshot), state: stateOf(debug) });
  finished(debug.goto(100));
  debug.breakpoints.add({ kind: "arrival" }, new Expression("(dest - router) % k == 4"));
  finished(debug.continue("forward"));
  const views = [];
  for (let count = 0; count < 24; count++) {
    finished(debug.step("forward"));
    if (count === 10) finished(debug.set(new Expression("turn"), new Expression("1 - turn")));
    if (count === 7) finished(debug.set(new Expression("noise"), new Expression("777")));
    views.push(view());
  }
  expect(views[8].handler.arrived[2]).toBe(777);
  const executed = views.map(({ handler }) => RANDOM.split("\n")[handler.next?.line - 1]);
  expect(executed.join()).toMatch(/RND.*OUT up.*RND/);
  for (const earlier of views.toReversed().slice(1))
    expect((finished(debug.step("backward")), view())).toEqual(earlier);
  for (const later of views.slice(1))
    expect((finished(debug.step("forward")), view())).toEqual(later);
});

test("snapshots stay few, and one is always near", () => {
  const checkpoints = new Checkpoints({ cycle: 0, state: 0 }, 32);
  for (let cycle = 1000; cycle <= 10_000_000; cycle += 1000) checkpoints.add(cycle, () => 0);
  expect(checkpoints.size).toBe(32);
  for (const back of [1000, 30_000, 1_000_000])
    expect(10_000_000 - checkpoints.latestAt(10_000_000 - back).cycle).toBeLessThan(2 * back);
});

test("live actors keep step with the engine's tables, for every handler and virtual channel of a loaded run", () => {
  const { arena, plan } = prepare(
    { network: "mesh:k=3", program: "figure-9", load: 0.3, vcs: 2, warmup: 0, cycles: 300 },
    {},
  );
  const actors = new Map();
  const actorOf = (key, machine) =>
    actors.get(key) ?? actors.set(key, createActor(machine).start()).get(key);
  const send = (actor, type) => {
    expect(actor.getSnapshot().can({ type })).toBe(true);
    actor.send({ type });
  };
  // Each event is worked out from what the packets do, and not from the engine's state.
  const due = [];
  const leaving = new Map();
  const seen = new Set();
  const observer = {
    route(network, input, vcClass, packet) {
      const handler = actorOf(`handler ${input}`, handlerChart());
      const before = ({ memory }, core) =>
        memory === "processor" ||
        (expect(stateName(handler.getSnapshot().value)).toBe(core.state), seen.add(core.state));
      const cycles = network.routing.route(input, vcClass, packet, {
        event: (type) => send(handler, type),
        before,
      });
      const { key } = network.core.inspector
        .atInput(input)
        .find(({ packets }) => packets[0] === packet);
      due.push({ key, cycle: network.cycleUnderWay + cycles });
      return cycles;
    },
    granted({ core }, key) {
      flush(core.clock.now - 1);
      send(actorOf(key, inputControllerChart()), "GRANTED");
      leaving.set(key, core.inspector.buffer(key).packets[0]);
    },
  };
  const flush = (now) => {
    for (const each of due.filter(({ cycle }) => cycle <= now))
      send(actorOf(due.splice(due.indexOf(each), 1)[0].key), "ROUTED");
  };
  const simulation = new Simulation(arena, plan, { observer });
  const { core, graph } = simulation.network;
  const all = () => [...graph.inputPeer.keys()].flatMap((input) => core.inspector.atInput(input));
  for (let cycle = 0; cycle < 300; cycle++) {
    const idle = all().filter(({ key }) =>
      actorOf(key, inputControllerChart()).getSnapshot().matches("idle"),
    );
    simulation.advance(1);
    for (const { key } of idle)
      if (core.inspector.buffer(key).flits > 0) send(actorOf(key), "HEAD");
    flush(cycle);
    for (const { key, packets, state } of all()) {
      if (leaving.has(key) && packets[0] !== leaving.get(key) && leaving.delete(key))
        send(actorOf(key), "TAIL");
      expect(actorOf(key).getSnapshot().value).toBe(state);
      seen.add(state);
    }
  }
  expect([...seen].sort()).toEqual([
    "awaitingOutput",
    "forwarding",
    "idle",
    "normal.operating",
    "privileged.operating",
    "routing",
  ]);
});
