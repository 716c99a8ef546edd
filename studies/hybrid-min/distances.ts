/** Distance and cost, measured on the firmware's routes and set against the paper's closed forms. */
import {
  type Progress,
  distanceFigures,
  preferredLength,
  weighAllPairs,
} from "../../analysis/index.js";
import { distance } from "../../commands/distance.js";
import { createShares } from "../../network/index.js";
import { toDecimals } from "../../support/index.js";
import { createTopology } from "../../topology/index.js";
import type { Lab } from "../lab.js";
import { loadFirmware } from "../routes.js";
import {
  type Check,
  type Findings,
  type StudyFigure,
  byReference,
  check,
  claim,
  inPaper,
} from "../study.js";

const [BITS, TERMINALS] = [10, 1024];
const NETWORK = `hybrid-min:n=${BITS}`;
const LOCALITIES = Array.from({ length: 11 }, (_, at) => at / 10);

/** For windows from 1: the distances inside and outside, the break-even locality, and distance ratios by locality. */
const REFERENCE = [
  [2, 16.068, 0.431, { 0.4: 1.044, 0.5: 0.903 }],
  [3.333, 16.116, 0.478, { 0.4: 1.1, 0.5: 0.972 }],
  [4.857, 16.196, 0.546, { 0.5: 1.053, 0.6: 0.939 }],
  [6.533, 16.328, 0.646, { 0.6: 1.045, 0.7: 0.947 }],
  [8.323, 16.538, 0.796, { 0.7: 1.079, 0.9: 0.914 }],
  [10.19, 16.862, null, { 0.9: 1.086 }],
] as const;

/** The mean switches crossed by a window's own traffic, and by the rest. */
interface Distances {
  readonly inside: number;
  readonly outside: number;
}

/** A source has 2^i memories at 2i switches, and two at 2n − 1. The paper's sums stop a term short, and lack the 2. */
function closedForm(window: number): Distances {
  const memories = (i: number): number => 2 ** (i + 1) - 2;
  const switches = (i: number): number => (i - 1) * 2 ** (i + 2) + 4;
  return {
    inside: switches(window) / memories(window),
    outside:
      (switches(BITS - 1) - switches(window) + 2 * (2 * BITS - 1)) / (TERMINALS - memories(window)),
  };
}

const ratioOf = ({ inside, outside }: Distances, locality: number): number =>
  (locality * inside + (1 - locality) * outside) / BITS;
const breakEven = ({ inside, outside }: Distances): number => (outside - BITS) / (outside - inside);

/** Each of the million routes is followed once, and then weighed by each window's traffic. */
function* measureWindows(lab: Lab): Generator<Progress, [Distances[], number]> {
  const firmware = loadFirmware({ network: NETWORK });
  const { topology } = firmware;
  const follow = preferredLength(firmware);
  const known = new Uint8Array(TERMINALS ** 2);
  const lengthOf = (source: number, destination: number): number =>
    (known[destination * TERMINALS + source] ||= follow(source, destination));
  const windows: Distances[] = [];
  let switchRatio = NaN;
  for (let window = 1; window < BITS; window++) {
    const means: number[] = [];
    for (const locality of [1, 0]) {
      const traffic = { pattern: "window", window, locality };
      lab.keep(`distance-window-${window}-locality-${locality}`, { network: NETWORK, traffic });
      const weights = yield* weighAllPairs(lengthOf, createShares(traffic, topology, 1), TERMINALS);
      const figures = distanceFigures(weights, topology.graph);
      means.push(figures.meanRouters ?? NaN);
      ({ switchRatio } = figures);
    }
    windows.push({ inside: means[0], outside: means[1] });
  }
  return [windows, switchRatio];
}

export function* uniformChecks(lab: Lab): Findings {
  for (const n of [3, 4, 6, 8])
    yield check(`${2 ** n} terminals: mean distance of uniform traffic`, {
      expected: 2 * n - 4 + (4 * n + 2) / 2 ** n,
      measured: distance(lab.keep(`distance-uniform-${2 ** n}`, { network: `hybrid-min:n=${n}` }))
        .meanRouters,
      origin: inPaper("the paper's closed form"),
    });
}

function* windowChecks(windows: readonly Distances[]): Findings {
  for (const [at, [inside, outside, even, ratios]] of REFERENCE.entries()) {
    const ours = windows[at];
    const near = (what: string, expected: number, measured: number): Check =>
      check(`Window ${at + 1}: ${what}`, {
        expected,
        measured,
        tolerance: 0.001,
        origin: byReference("closed form"),
      });
    yield near("distance inside", inside, ours.inside);
    yield near("distance outside", outside, ours.outside);
    yield even === null
      ? claim(
          `Window ${at + 1}: no locality breaks even`,
          breakEven(ours) > 1,
          byReference("closed form"),
        )
      : near("break-even locality", even, breakEven(ours));
    for (const [locality, ratio] of Object.entries(ratios))
      yield near(
        `distance ratio at a locality of ${locality}`,
        ratio,
        ratioOf(ours, Number(locality)),
      );
  }
}

function* claimChecks(windows: readonly Distances[], switchRatio: number): Findings {
  const firstShorter = (window: number, expected: number): Check =>
    check(`Window ${window}: least locality, in tenths, that beats an omega network`, {
      expected,
      measured: LOCALITIES.find((locality) => ratioOf(windows[window - 1], locality) < 1),
      origin: inPaper("the text on Figure 5"),
    });
  const switches = (network: string, n: number): number =>
    createTopology(`${network}:n=${n}`).routers;
  const halved = [2, 3, 4, 5, 6, 7, 8, 9, 10].find(
    (n) => 2 * switches("hybrid-min", n) <= switches("omega", n),
  );
  const worst = switchRatio * Math.max(...windows.map((each) => ratioOf(each, 0)));
  yield firstShorter(1, 0.5);
  yield firstShorter(4, 0.7);
  yield check("Fewest terminals with at most half an omega network's switches", {
    expected: 256,
    measured: 2 ** (halved ?? NaN),
    origin: inPaper("the text on Figure 6"),
  });
  yield claim(
    "The cost ratio is below 1 at any window and locality",
    worst < 1,
    inPaper("the text on Figure 6"),
  );
  yield claim(
    `It is at most 0.76: it reaches ${worst.toFixed(3)}`,
    worst <= 0.76,
    byReference("closed form"),
  );
  yield check("Window 1: distance inside, by the sum as it is printed", {
    expected: 1,
    measured: windows[0].inside,
    origin: inPaper("the formula for a window"),
    cause:
      "The paper's sum has i where its own definition of distance has 2i. With that misprint repaired, the sums give our distances and the paper's break-even localities.",
  });
}

function ratioFigure(
  windows: readonly Distances[],
  what: "distance" | "cost",
  [measuredScale, closedScale]: readonly number[],
): StudyFigure {
  return {
    name: `${what}-ratio`,
    title: `Hybrid MIN's ${what} over an omega network's, for 1,024 terminals`,
    x: { label: "Locality (share of packets inside the window)", range: [0, 1] },
    y: { label: `Ratio of ${what}s` },
    series: windows.slice(0, REFERENCE.length).flatMap((ours, at) => {
      const group = `Window ${at + 1}`;
      const points = (distances: Distances, scale: number): [number, number][] =>
        LOCALITIES.map((locality) => [locality, scale * ratioOf(distances, locality)]);
      return [
        {
          label: `${group}: closed form`,
          kind: "model",
          group,
          points: points(closedForm(at + 1), closedScale),
        },
        { label: `${group}: firmware`, kind: "runs", group, points: points(ours, measuredScale) },
      ] as const;
    }),
    notes: [
      what === "distance"
        ? "The paper's Figure 5. Distance is the switches on the preferred route, over every pair."
        : "The paper's Figure 6. Cost is the number of switches times the mean distance.",
      "Below 1, the Hybrid MIN is the better. Congestion is left out.",
    ],
  };
}

export function* distanceFindings(lab: Lab): Findings {
  const [windows, switchRatio] = yield* measureWindows(lab);
  const fixed = (value: number): number => toDecimals(value, 3);
  const rows = windows.map((ours, at) => {
    const { inside, outside } = closedForm(at + 1);
    return [
      at + 1,
      ...[ours.inside, inside, ours.outside, outside].map(fixed),
      breakEven(ours) > 1 ? "never" : fixed(breakEven(ours)),
    ];
  });
  yield* uniformChecks(lab);
  yield* windowChecks(windows);
  yield* claimChecks(windows, switchRatio);
  yield {
    title: "Switches crossed, for 1,024 terminals",
    columns: ["Window", "Inside", "closed form", "Outside", "closed form", "Break-even"],
    rows,
    notes: [
      "Means over the firmware's preferred route for every pair. Above the break-even locality, routes are shorter than an omega network's 10 switches.",
    ],
  };
  yield ratioFigure(windows, "distance", [1, 1]);
  yield ratioFigure(windows, "cost", [switchRatio, (2 * TERMINALS - 3) / ((BITS * TERMINALS) / 2)]);
}
