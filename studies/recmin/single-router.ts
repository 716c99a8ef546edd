/** Chapter 4: the queue model of one router, and how to share its buffers when it is split. */
import {
  type Progress,
  crossbarSaturation,
  routerQueue,
  serviceChance,
} from "../../analysis/index.js";
import type { RunResult } from "../../experiments/index.js";
import { sum, toDecimals } from "../../support/index.js";
import type { Lab } from "../lab.js";
import {
  type Findings,
  type Origin,
  type StudySeries,
  byReference,
  check,
  claim,
  inPaper,
  printedTo,
} from "../study.js";
import { REFERENCE, ROUTERS, STEADY, near } from "./setup.js";

const SIZES = [2, 4, 8];
/** As the source prints them. */
const SATURATIONS = [0.75, 0.665242, 0.61839];
const MISPRINT =
  "The source misprints 0.655242 as 0.665242, and made its Table 4.1 with the misprint.";
const TABLE_4_1 = [
  [0.1, 0.973889, 0.960573, 0.953346],
  [0.3, 0.915, 0.870154, 0.842611],
  [0.6, 0.81, 0.705617, 0.632943],
];
const [PORTS, DEPTH, LOADS] = [4, 3, [0.2, 0.4, 0.6, 0.8]];
/** Throughput and delay, with 1 to 5 of the 6 slots in the first stage. */
const SPLITS = [
  {
    name: "Alpha+",
    ways: 4,
    throughputs: [0.498, 0.596, 0.582, 0.556, 0.371],
    delays: [2.9, 5.9, 6.8, 7.9, 13.6],
  },
  {
    name: "Alpha−",
    ways: 2,
    throughputs: [0.455, 0.61, 0.591, 0.559, 0.356],
    delays: [2.6, 4.6, 6, 7.5, 14.1],
  },
];

const crossbar = (ports: number): string => `recmin:n=1,k=${ports}`;

function* saturations(lab: Lab): Findings {
  for (const [at, ports] of SIZES.entries()) {
    const experiment = { ...ROUTERS, ...STEADY, network: crossbar(ports), load: 1 };
    const { acceptedLoad } = yield* lab.run(`saturation-${ports}`, experiment);
    const name = `Saturation of one ${ports}×${ports} router`;
    function* compared(how: string, expected: number, origin: Origin, cause?: string): Findings {
      const terms = { expected, origin, cause };
      // Two standard errors of the mean of 100,000 cycles.
      yield check(`${name}${how}, simulated`, {
        ...terms,
        measured: acceptedLoad,
        tolerance: 0.002,
      });
      yield check(`${name}${how}, by its Markov chain`, {
        ...terms,
        measured: crossbarSaturation(ports),
        tolerance: printedTo(6),
      });
    }
    yield* compared("", SATURATIONS[at], inPaper("Table 4.1"), ports === 4 ? MISPRINT : undefined);
    if (ports === 4) yield* compared(" without the misprint", 0.655242, byReference("closed form"));
  }
}

function* serviceTable(): Findings {
  for (const [load, ...chances] of TABLE_4_1)
    for (const [at, ports] of SIZES.entries())
      yield check(`Chance of service at load ${load}, ${ports}×${ports}`, {
        expected: chances[at],
        measured: serviceChance(ports, load, SATURATIONS[at]),
        tolerance: printedTo(6),
        origin: inPaper("Table 4.1, from its own saturations"),
      });
}

export function* queueModel(lab: Lab): Findings {
  yield* saturations(lab);
  yield* serviceTable();
  const saturation = crossbarSaturation(PORTS);
  const modelAt = (load: number): number[] => {
    const { throughput, meanLength } = routerQueue(
      load,
      serviceChance(PORTS, load, saturation),
      DEPTH,
    );
    return [throughput, meanLength];
  };
  const runs: number[][] = [];
  for (const load of LOADS) {
    const { acceptedLoad, windows = [] } = yield* lab.run(`queue-model-${load}`, {
      ...ROUTERS,
      network: crossbar(PORTS),
      slotReuse: "same-cycle",
      bufferFlits: DEPTH,
      load,
      warmup: 0,
      cycles: STEADY.cycles,
      windowCycles: STEADY.cycles,
    });
    const [[throughput, length], queued] = [modelAt(load), sum(windows[0].queues) / PORTS];
    runs.push([acceptedLoad, queued]);
    const [name, origin] = [`at load ${load}, over the model's`, byReference("queue model")];
    yield near(`Throughput ${name}`, [1, acceptedLoad / throughput], 0.02, origin);
    yield near(`Mean queue ${name}`, [1, queued / length], 0.1, origin);
  }
  const loads = Array.from({ length: 101 }, (_, at) => at / 100);
  const series = ["Throughput (packets per cycle)", "Mean queue (packets)"].flatMap(
    (group, at): StudySeries[] => [
      {
        label: `${group}, model`,
        kind: "model",
        group,
        points: loads.map((load) => [load, modelAt(load)[at]]),
      },
      {
        label: `${group}, simulated`,
        kind: "runs",
        group,
        points: runs.map((run, row) => [LOADS[row], run[at]]),
      },
    ],
  );
  yield {
    name: "queue-model",
    title: "The queue model against the simulator",
    x: { label: "Offered load (packets per cycle)", range: [0, 1] },
    y: { label: "For each input", range: [0, DEPTH] },
    series,
    notes: [
      `One ${PORTS}×${PORTS} router with queues of ${DEPTH}, whose slots are reused in the cycle in which they empty.`,
    ],
  };
}

function splitRun(
  lab: Lab,
  [ports, ways]: readonly [number, number],
  [first, second]: readonly [number, number],
): Generator<Progress, RunResult> {
  return lab.run(`split-${ports}-${ways}-ways-${first}-${second}`, {
    ...ROUTERS,
    ...STEADY,
    network: crossbar(ports),
    bufferFlits: first + second,
    reconfigure: [{ split: 0, ways, depth: second }],
    load: 1,
  });
}

export function* bufferSplits(lab: Lab): Findings {
  let best = { name: "", acceptedLoad: 0 };
  for (const { name: kind, ways, throughputs, delays } of SPLITS)
    for (const [at, expected] of throughputs.entries()) {
      const { acceptedLoad, meanLatency } = yield* splitRun(lab, [8, ways], [at + 1, 5 - at]);
      const name = `${kind} with depths ${at + 1}:${5 - at}`;
      if (acceptedLoad > best.acceptedLoad) best = { name, acceptedLoad };
      yield check(`${name}: throughput`, {
        expected,
        measured: acceptedLoad,
        tolerance: 0.01,
        origin: REFERENCE,
      });
      yield near(`${name}: delay`, [delays[at], meanLatency]);
    }
  yield claim(
    `The split of an 8×8 router that carries most is Alpha− at 2:4 (${best.name})`,
    best.name === "Alpha− with depths 2:4",
    inPaper("chapter 3"),
  );
  const rows = [];
  const carried: number[] = [];
  for (const first of [6, 2]) {
    const { acceptedLoad, meanLatency } = yield* splitRun(lab, [32, 2], [first, 16 - first]);
    carried.push(acceptedLoad);
    const origin = first === 6 ? "the source's choice" : "better";
    rows.push([
      `${first}:${16 - first}`,
      origin,
      toDecimals(acceptedLoad, 3),
      Number(meanLatency?.toFixed(1)),
    ]);
  }
  yield check("32×32: the throughput that depths of 6:10 gain over 2:14, for their longer delay", {
    relation: "above",
    expected: 0,
    measured: carried[0] - carried[1],
    tolerance: 0.002,
    origin: inPaper("chapter 3, with its rule of 1:2"),
    cause:
      "The first stage is saturated at any depth, so its slots add delay and no throughput. Why the source finds otherwise is not known.",
  });
  yield {
    title: "Alpha− on a 32×32 router with queues of 16, at full load",
    columns: ["Depths", "", "Throughput", "Delay"],
    rows,
    notes: [],
  };
}
