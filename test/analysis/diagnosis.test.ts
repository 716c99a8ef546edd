import { describe, expect, it } from "vitest";
import { topologyFor } from "../../experiments/plan/graph/topology.js";
import { logText } from "../../formats/index.js";
import {
  type Suspect,
  diagnose,
  diagnoseLog,
  route,
  run,
  testPackets,
  verify,
} from "../../index.js";
import { JAM_POSITIONS, Outages, canJam, listWorkingLinks } from "../../network/index.js";

const BASELINE = "baseline:k=2,n=4";
// S(1,1) and S(2,2) of Kim and Cho's example.
const EXAMPLE = [
  { router: 9, stuck: "straight" },
  { router: 18, stuck: "crossed" },
] as const;
const packetsOf = (pairs, cycle = 0) => ({
  packets: pairs.map(([source, destination]) => ({ cycle, source, destination })),
});

describe.each(["pipelined", "slotted"] as const)("silent faults on the %s core", (core) => {
  it("misdeliver 28 of the example's 256 pairs, and count them as not delivered", () => {
    const pairs = Array.from({ length: 256 }, (_, at) => [at >> 4, at % 16]);
    const rows = [];
    const result = run(
      { network: BASELINE, core, faults: EXAMPLE, packetFlits: 2, traffic: packetsOf(pairs) },
      { arrivals: { write: (row) => rows.push(row) } },
    );
    expect(result.packets).toMatchObject({ delivered: 228, dropped: 28, misdelivered: 28 });
    expect(result.acceptedLoad * 16 * result.cycles).toBeCloseTo(2 * 228);
    expect(result.failed).toEqual([]);
    expect(rows).toContainEqual({ packet: 99, source: 6, destination: 3, arrived: 5 });
  });

  it("begin at their cycle", () => {
    const faults = [{ ...EXAMPLE[0], cycle: 100 }];
    const packets = [0, 100].map((cycle) => ({ cycle, source: 6, destination: 3 }));
    const result = run({ network: BASELINE, core, faults, traffic: { packets } });
    expect(result.packets).toMatchObject({ delivered: 1, misdelivered: 1 });
  });

  it("lose a packet that a jam sends back for ever", () => {
    const faults = [{ router: 4, stuck: "straight" }] as const;
    const result = run({ network: "mesh:k=3", core, faults, traffic: packetsOf([[3, 5]]) });
    expect(result.status).toBe("incomplete");
    expect(result.packets).toMatchObject({ dropped: 1, misdelivered: 0, inFlight: 0 });
  });
});

it("route shows a jam, and verify leaves one undecided", () => {
  const { path, ...result } = route({ network: BASELINE, faults: EXAMPLE }, 6, 3);
  expect(result).toMatchObject({ delivered: false, misdeliveredTo: 5, latency: null });
  expect(path.map(({ askedPort }) => askedPort)).toEqual([undefined, 0, 1, undefined]);
  expect(verify({ network: BASELINE, faults: EXAMPLE })).toMatchObject({
    passed: false,
    losses: [{ kind: "silent fault" }],
    undecided: expect.stringContaining("faults that firmware is not told of"),
  });
});

describe("diagnosis", () => {
  it("names both jams of the paper's example from one record", () => {
    const log = [{ source: 0b0110, destination: 0b0011, arrived: 0b0101 }];
    expect(diagnoseLog({ network: BASELINE }, log).found).toEqual(EXAMPLE);
  });

  it("sends each source's packets to its reversal, and to the complement of that", () => {
    const destinations = testPackets({ network: "baseline:k=2,n=3" }).map(
      (each) => each.destination,
    );
    expect(destinations).toEqual([0, 4, 2, 6, 1, 5, 3, 7, 7, 3, 5, 1, 6, 2, 4, 0]);
  });

  it.each([
    { network: "omega:k=2,n=2", core: "slotted" },
    { network: "mesh:k=2", program: "source-adaptive" },
    { network: "ring:k=3", core: "slotted" },
    { network: "mesh:k=2", program: "mesh-odd-even" },
    { network: "benes:k=2,n=2" },
  ] as const)("never misses the true fault, nor accuses a healthy network: %o", (healthy) => {
    const { graph } = topologyFor(healthy.network, {});
    const routers = [...Array(graph.routers).keys()].map((router) => ({ router }));
    const links = listWorkingLinks(new Outages(graph, []));
    const faults = [
      ...routers.flatMap(({ router }) =>
        JAM_POSITIONS.filter((stuck) => canJam(graph, router, stuck)).map((stuck) => ({
          router,
          stuck,
        })),
      ),
      ...[...links, ...routers].map((part) => ({ ...part, hidden: true })),
      ...links,
      routers[0],
    ];
    expect(diagnose(healthy)).toMatchObject({ verdict: "healthy", found: [], suspects: [] });
    const name = ({ router, port, stuck }: Suspect) => [router, port, stuck].join();
    for (const fault of faults) {
      const { verdict, found, suspects, uncovered } = diagnose({ ...healthy, faults: [fault] });
      const named = verdict === "healthy" ? uncovered : [...found, ...suspects];
      expect(verdict, name(fault)).not.toBe("several");
      expect(named.map(name)).toContain(name(fault));
    }
  });

  it("gives as suspects all that lie on a lost packet's route and on no delivered one's", () => {
    const log = [
      { source: 0, destination: 2, arrived: null },
      { source: 0, destination: 1, arrived: 1 },
    ];
    const { verdict, suspects } = diagnoseLog({ network: "mesh:k=3" }, log);
    expect(verdict).toBe("ambiguous");
    expect(suspects.filter(({ stuck }) => !stuck)).toEqual([{ router: 1, port: 0 }, { router: 2 }]);
  });

  it("says when one fault cannot explain the records", () => {
    const faults = [0, 7].map((router) => ({ router, port: 0 }));
    const { verdict, suspects } = diagnose({ network: "mesh:k=3", faults });
    expect(verdict).toBe("several");
    expect(suspects).toEqual(expect.arrayContaining(faults));
  });
});

describe("a log", () => {
  const read = (text) => diagnoseLog({ network: BASELINE }, "log.csv", { readFile: () => text });
  const records = [
    { source: 6, destination: 3, arrived: 5 },
    { source: 15, destination: 15, arrived: null },
  ];

  it.each([
    logText(records),
    "6 3 5\n15 15 -1",
    "\uFEFFRack 4\r\n\r\nActual;Time;Src;Intended\r\n0b0101;9:00;6;3\r\nLOST;9:01;15;15\r\n",
  ])("is read from %j", (text) => expect(read(text).deliveries).toEqual(records));

  it.each([
    [logText([{ source: 6, destination: 3 }]), /log.csv:2: the cell for arrived is empty/],
    ["6,3,16", /log.csv:1: arrived: found .16., but the terminals .* are 0–15/],
    ["0011,0010,0010", /may be binary or decimal/],
    ["source,destination,cycle\n6,3,5", /no column named arrived/],
    ["", /has no records/],
  ])("is refused with the reason: %j", (text, reason) => expect(() => read(text)).toThrow(reason));
});
