/** The requests that get through when none is sent again: at one router, and in networks of 64 terminals. */
import { type Progress, dilatedLoad, routerAcceptance } from "../../analysis/index.js";
import { toDigits } from "../../support/index.js";
import { createTopology } from "../../topology/index.js";
import type { Lab } from "../lab.js";
import { type Findings, type StudySeries, byReference, check } from "../study.js";
import { loneRouter } from "./lone-router.js";

const ROUTERS = [
  [4, 4, 1, 0.6836],
  [4, 2, 2, 0.8125],
  [8, 4, 2, 0.7664],
  [8, 2, 4, 0.8633],
  [64, 64, 1, 0.635],
  [64, 2, 32, 0.9503],
] as const;
const REQUESTS = 120_000;

export const NETWORKS = [
  { name: "butterfly", network: "dilated-butterfly:d=1,n=6", uniform: 0.359, transpose: 0.125 },
  { name: "dilated butterfly", network: "dilated-butterfly", uniform: 0.712, transpose: 0.25 },
  { name: "multibutterfly", network: "multibutterfly", uniform: 0.703, transpose: 0.86 },
] as const;
const TRIALS = 1000;
const LOADS = [1, 0.8, 0.6, 0.4, 0.2];

export function* routerChecks(lab: Lab): Findings {
  for (const [inputs, directions, dilation, expected] of ROUTERS) {
    const { acceptedLoad } = yield* lab.run(`router-${inputs}-${directions}-${dilation}`, {
      ...loneRouter(inputs, [
        `.header address = random(${directions}) * ${dilation}`,
        `.header dilation = ${dilation}`,
      ]),
      matching: "parallel",
      traffic: "bit-complement",
      load: 1,
      warmup: 10,
      cycles: REQUESTS / inputs,
    });
    const name = `One router, I = ${inputs}, r = ${directions}, d = ${dilation}`;
    const measures = [
      ["model", routerAcceptance(inputs, directions, dilation)],
      ["simulated", acceptedLoad],
    ] as const;
    for (const [how, measured] of measures)
      yield check(`${name}: ${how}`, {
        expected,
        measured,
        tolerance: 0.005,
        origin: byReference("closed form"),
      });
  }
}

/** One cycle's messages never meet another's, so each cycle is a trial in an empty network. */
export function* networkFindings(lab: Lab): Findings {
  const rows: (string | number)[][] = [];
  const series: StudySeries[] = [];
  for (const { name, network, uniform, transpose } of NETWORKS) {
    function* accepted(traffic: string, load: number): Generator<Progress, number> {
      const { acceptedLoad } = yield* lab.run(`${name.replace(" ", "-")}-${traffic}`, {
        network,
        queues: "circuit",
        flowControl: "drop",
        matching: "parallel",
        traffic,
        load,
        warmup: 10,
        cycles: TRIALS,
      });
      return acceptedLoad;
    }
    const points: [number, number][] = [];
    for (const load of LOADS) points.push([load, yield* accepted("uniform", load)]);
    const [[, atFullLoad]] = points;
    const transposed = yield* accepted("transpose", 1);
    const origin = byReference("reference simulation");
    yield check(`Uniform accepted, ${name}`, {
      expected: uniform,
      measured: atFullLoad,
      tolerance: 0.015,
      origin,
    });
    yield check(`Transpose accepted, ${name}`, {
      expected: transpose,
      measured: transposed,
      tolerance: network === "multibutterfly" ? 0.04 : 0,
      origin,
    });
    const topology = createTopology(network);
    const figures = [dilatedLoad(topology, 1), atFullLoad, transposed];
    rows.push([name, ...figures.map((figure) => toDigits(figure, 3))]);
    series.push(
      {
        label: `${name}, model`,
        kind: "model",
        group: name,
        points: Array.from({ length: 21 }, (_, at) => [at / 20, dilatedLoad(topology, at / 20)]),
      },
      { label: name, kind: "runs", group: name, points },
    );
  }
  yield {
    title: "Messages accepted when each of 64 terminals sends one",
    columns: ["Network", "Uniform, model", "Uniform", "Transpose"],
    rows,
    notes: ["Means of 1,000 trials, with the parallel allocator and no retry."],
  };
  yield {
    name: "acceptance",
    title: "Uniform traffic on 64 terminals, with no retry",
    x: { label: "Offered load (messages/terminal/cycle)", range: [0, 1] },
    y: { label: "Accepted load (messages/terminal/cycle)" },
    series,
    notes: ["The model applies the thesis's binomial argument stage by stage."],
  };
}
