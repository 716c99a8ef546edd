/** The checks that have exact answers. */
import { prepare } from "../../experiments/index.js";
import { type HopRow, type NetworkObserver, createSimulation } from "../../network/index.js";
import { Packet } from "../../router/index.js";
import { upTo } from "../../support/index.js";
import { terminalPeer } from "../../topology/index.js";
import type { Lab } from "../lab.js";
import { firstRoute, loadFirmware } from "../routes.js";
import { type Findings, byReference, check, claim, inPaper } from "../study.js";
import { contentionFraction } from "./contention-fraction.js";
import { elementDelay } from "./prefetch-delay.js";
import {
  type Case,
  SIZES,
  SYSTEMS,
  type Size,
  buildExperiment,
  buildMachine,
  delayOf,
  nameOf,
  prefetch,
  titleOf,
} from "./setup.js";

interface Request {
  readonly processor: number;
  readonly memory: number;
  readonly issued: number;
  readonly accepted: number;
}

/** In the order in which memories accepted them. */
function traceRequests(lab: Lab, which: Case, length: number): Request[] {
  const [size] = which;
  const { arena, plan } = prepare(
    lab.keep(nameOf(which, length), buildExperiment(which, length)),
    {},
  );
  const requests: Request[] = [];
  const observer: NetworkObserver = {
    left({ packets: { data }, cycleUnderWay: accepted }, packet) {
      const [processor, destination, issued] = [
        Packet.Source,
        Packet.Destination,
        Packet.Created,
      ].map((field) => data[packet + field]);
      if (processor < size)
        requests.push({ processor, memory: destination - size, issued, accepted });
    },
  };
  createSimulation(arena, plan, { observer }).advance(Infinity);
  return requests;
}

export function* elementChecks(lab: Lab): Findings {
  for (const configuration of ["Normal", "SE3I", "SE8I", "MD2", "MD10"] as const)
    for (const size of SIZES) {
      const which: Case = [size, configuration, "SV"];
      const printed =
        configuration === "Normal" ? { 8: 51, 16: undefined, 64: 329 }[size] : undefined;
      yield check(`${titleOf(which)}: delay of one element`, {
        expected: printed ?? elementDelay(buildMachine(size, configuration)),
        measured: delayOf(yield* prefetch(lab, which, 1)),
        origin: inPaper(printed ? "section 4.3" : "the formula of section 4.3"),
      });
    }
}

export function* traceChecks(lab: Lab): Findings {
  const traces = [
    ["Normal", 5, "Figure 4.9"],
    ["SE3I", 5, "Figure 4.11"],
    ["MD10", 10, "Figure 4.12"],
  ] as const;
  for (const [configuration, gap, origin] of traces) {
    const which: Case = [16, configuration, "SV"];
    const requests = traceRequests(lab, which, 1);
    const cycles = [2, 3, 4, ...upTo(13).map((at) => 8 + at * gap)];
    yield claim(
      `${titleOf(which)}: memory 0 accepts at 2, 3, 4, 8, ${8 + gap}, … ${8 + 12 * gap}, first from 0, 1, 2, 3`,
      requests.map(({ accepted }) => accepted).join() === cycles.join() &&
        requests.slice(0, 4).every(({ processor }, at) => processor === at),
      inPaper(origin),
    );
  }
}

/** Only these four send. */
export function* contentionCheck(lab: Lab): Findings {
  const which: Case = [16, "Normal", "SV"];
  const rows: HopRow[] = [];
  const packets = [0, 4, 8, 12].map((source) => ({ cycle: 0, source, destination: 16 }));
  yield* lab.run(
    "contention-example",
    { ...buildExperiment(which, 1), traffic: { packets } },
    { hops: { router: 0, write: (row) => void rows.push(row) } },
  );
  yield claim(
    "Processors 0, 4, 8 and 12 leave one switch in that order, at cycles 1 to 4",
    rows.map(({ source, cycle }) => `${source}@${cycle}`).join() === "0@1,4@2,8@3,12@4",
    inPaper("Figure 2.8"),
  );
}

export function* routeChecks(size: Size): Findings {
  const firmware = loadFirmware(buildExperiment([size, "Normal", "SV"], 1));
  const { outputPeer } = firmware.topology.graph;
  let [arrived, disjoint] = [0, 0];
  for (const [senders, receivers] of [
    [0, size],
    [size, 0],
  ])
    for (const shift of upTo(size)) {
      const outputs = upTo(size).flatMap((from) => {
        const to = receivers + ((from + shift) % size);
        const { visits } = firstRoute(firmware, senders + from, to);
        arrived += Number(terminalPeer(outputPeer[visits[visits.length - 1].output]) === to);
        return visits.map(({ output }) => output);
      });
      disjoint += Number(new Set(outputs).size === size * SYSTEMS[size].n);
    }
  yield check(`${size}×${size}: pairs that arrive, there and back`, {
    expected: 2 * size ** 2,
    measured: arrived,
    origin: byReference("definition"),
  });
  yield check(`${size}×${size}: shifts that share no line, there and back`, {
    expected: 2 * size,
    measured: disjoint,
    origin: inPaper("Lawrie's theorem"),
  });
}

export function* identityChecks(lab: Lab): Findings {
  for (const size of SIZES) {
    const { n, longest } = SYSTEMS[size];
    const fast = yield* prefetch(lab, [size, "Fmem", "ID"]);
    const normal = yield* prefetch(lab, [size, "Normal", "ID"]);
    for (const [configuration, expected, result] of [
      ["Fmem", 2, fast],
      ["Normal", 5, normal],
    ] as const) {
      const half = yield* prefetch(lab, [size, configuration, "ID"], longest / 2);
      yield check(`${size}×${size} ${configuration} ID: cycles for each further element`, {
        expected,
        measured: (delayOf(result) - delayOf(half)) / (longest / 2),
        origin: inPaper("section 5.2.1"),
      });
    }
    const origin = byReference("reference simulation");
    yield check(`${size}×${size} Fmem ID: delay, 2L + 2M`, {
      expected: 2 * longest + 2 * n,
      measured: delayOf(fast),
      origin,
    });
    yield check(`${size}×${size} Fmem ID: latency of the slowest forward stage`, {
      expected: 1,
      measured: Math.max(...upTo(n).map((stage) => fast.stalls?.byStage?.[stage].latency ?? NaN)),
      origin: inPaper("section 5.2.1"),
    });
    yield check(`${size}×${size} Normal ID: delay, 5L + 2M + 5`, {
      expected: 5 * longest + 2 * n + 5,
      measured: delayOf(normal),
      origin,
    });
  }
}

/** Of the requests that the processors really issue. */
export function* fractionChecks(lab: Lab): Findings {
  const cases = [
    ["SV", "1 in every slot", upTo(15).fill(1), "Figure 4.1"],
    ["ID", "0 in every slot", upTo(15).fill(0), "Figure 5.1"],
    ["A1", "0 in eight slots, then 1/4 in seven", upTo(15).fill(0).fill(0.25, 8), "Figure 5.3"],
    ["A2", "0 in every slot", upTo(16).fill(0), "Figure 5.4"],
  ] as const;
  for (const [scenario, words, expected, origin] of cases) {
    const slots: number[][] = [];
    for (const { processor, memory, issued } of traceRequests(lab, [8, "Fmem", scenario], 15))
      (slots[issued] ??= upTo(8).fill(-1))[processor] = memory;
    yield claim(
      `8×8 ${scenario}, L = 15: the fraction of contention is ${words}`,
      slots.map(contentionFraction).join() === expected.join(),
      inPaper(origin),
    );
  }
}
