import { describe, expect, test } from "vitest";
import { drawVerification, route, run, verify } from "../../index.js";
import { createTopology, peerOfPort, terminalPeer } from "../../topology/index.js";
import { lines } from "../helpers.js";
import { checkTopology } from "./harness.js";

const range = (length) => [...Array(length).keys()];

checkTopology("cc-banyan", {
  sizes: ["k=2,n=1", "k=2,n=4", "k=3,n=2", "k=5,n=2"],
  route({ k, n }, source, destination) {
    const rows = k ** n;
    const offset = (destination - source + rows) % rows;
    return range(n + 1).map((j) => [j * rows + ((source + (offset % k ** j)) % rows), 0]);
  },
});

const SIZES = ["k=2,d=1,n=1", "k=2,d=1,n=3", "k=2,d=2,n=3", "k=3,d=3,n=2", "k=2,d=5,n=2"];

checkTopology("dilated-butterfly", {
  sizes: SIZES,
  adaptive: true,
  route({ k, d, n }, source, destination) {
    const terminals = d * k ** n;
    return range(n).map((stage) => {
      const inBlock = terminals / k ** (stage + 1);
      const block = Math.floor((destination * k ** stage) / terminals);
      return [(stage * terminals) / k + block * inBlock + (source % inBlock), 0];
    });
  },
});

checkTopology("multibutterfly", {
  sizes: SIZES,
  adaptive: true,
  route(params, source, destination) {
    const { k, d, n } = params;
    const { graph } = createTopology({ topology: "multibutterfly", params });
    let input = graph.injections[graph.firstInjection[source]];
    return range(n).map((stage) => {
      const router = graph.inputRouter[input];
      const direction = Math.floor((destination * k ** (stage + 1)) / graph.terminals) % k;
      input = peerOfPort(graph, router, direction * d);
      return [router, 0];
    });
  },
});

const firstRouters = ({ injections, firstInjection, inputRouter }, terminal) =>
  [...injections.subarray(firstInjection[terminal], firstInjection[terminal + 1])].map(
    (input) => inputRouter[input],
  );

test.each(["k=2,d=2,n=4", "k=3,d=4,n=2", "k=2,d=16,n=2,wiring=7"])(
  "at %s, a multibutterfly's equivalent links reach different routers",
  (size) => {
    const { graph, params } = createTopology(`multibutterfly:${size}`);
    const { k, d, n } = params;
    const groups = [
      ...range(graph.terminals).map((terminal) => firstRouters(graph, terminal)),
      ...range((graph.routers * (n - 1)) / n).flatMap((router) =>
        range(k).map((direction) =>
          range(d).map((at) => graph.inputRouter[peerOfPort(graph, router, direction * d + at)]),
        ),
      ),
    ];
    expect(groups.filter((routers) => new Set(routers).size !== d)).toEqual([]);
  },
);

test("the wiring depends on its seed alone", () => {
  const wires = (wiring) => createTopology(`multibutterfly:n=3,wiring=${wiring}`).graph.outputPeer;
  expect(wires(1)).toEqual(wires(1));
  expect(wires(1)).not.toEqual(wires(2));
});

test("any one router cuts off some pair of a dilated butterfly, and none of a multibutterfly", () => {
  const servesAll = (id) => (router) => {
    const { pairs, undelivered } = verify({ network: `${id}:n=2`, faults: [{ router }] });
    return pairs === 64 && undelivered === 0;
  };
  expect(range(8).filter(servesAll("multibutterfly"))).toEqual(range(8));
  expect(range(8).filter(servesAll("dilated-butterfly"))).toEqual([]);
});

test("message-dilation is proven, and needs a power of two", () => {
  const program = "message-dilation";
  for (const network of ["multibutterfly:d=4,n=2", "dilated-butterfly:k=3,d=2,n=2"])
    expect(verify({ network, program })).toMatchObject({ passed: true, adaptive: true });
  expect(() => verify({ network: "multibutterfly:d=3,n=2", program })).toThrow(/power of two/);
});

describe("a terminal with several links", () => {
  const network = "multibutterfly:n=2";
  const { graph } = createTopology(network);
  const [one, other] = firstRouters(graph, 0);

  test("is routed by one that works", () => {
    const { delivered, path } = route({ network, faults: [{ router: one }] }, 0, 5);
    expect([delivered, path[0].router]).toEqual([true, other]);
  });

  test("is routed by any of them when the selection is random", () => {
    const entries = range(12).map(
      (seed) => route({ network, selection: "random", seed }, 0, 5).path[0].router,
    );
    expect(new Set(entries)).toEqual(new Set([one, other]));
  });

  test.each([
    ["pipelined", 0],
    ["slotted", 0],
    ["pipelined", 100],
    ["slotted", 100],
  ])("on the %s core, sends round a first router that fails in cycle %d", (core, cycle) => {
    const faults = [{ router: one, cycle }];
    const packets = range(40).map((at) => ({ cycle: 200 + 20 * at, source: 0, destination: 5 }));
    const result = run({ network, core, faults, traffic: { packets } });
    expect(result.packets).toMatchObject({ delivered: 40, dropped: 0 });
  });

  test("sends its replies round it too", () => {
    const traffic = { requests: [{ flits: 1, replyFlits: 3 }], batch: { size: 20 } };
    const { packets } = run({ network, traffic, faults: [{ router: one }] });
    expect(packets).toMatchObject({ delivered: 2 * 8 * 20, dropped: 0 });
  });

  test("has its header's fault found on the link that has it, which the picture marks", () => {
    const source = lines(
      `.header tag = src == 0 && dest == 5 ? 1 / (router - ${other}) * 0 + dest : dest`,
      ".reg port",
      "CMP #stage, #0",
      "BEQ first",
      "AND tag, #3, port",
      "OUT port",
      "first: SHR tag, #2, port",
      "SHL port, #1, port",
      "OUT port",
    );
    const result = verify({ network, program: { source } });
    expect(result.failures).toMatchObject([{ kind: "header error", source: 0, router: other }]);
    const marked = (word) =>
      drawVerification(result, "dot")
        .split("\n")
        .filter((line) => line.includes(word))
        .map((line) => Number(/\d+/.exec(line)[0]));
    expect(marked("source")).toEqual([other]);
    expect(marked("destination")).toEqual([
      ...graph.outputRouter.filter((_, at) => graph.outputPeer[at] === terminalPeer(5)),
    ]);
  });
});
