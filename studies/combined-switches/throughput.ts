/** What each configuration carries, beside the bound that its busiest internal link sets. */
import type { Progress } from "../../analysis/index.js";
import type { ExperimentInput } from "../../experiments/index.js";
import { toDigits } from "../../support/index.js";
import type { Lab } from "../lab.js";
import { type Findings, type StudySeries, byReference, check, claim, exact } from "../study.js";
import { OTHERS, analysed } from "./counts.js";

/** Each with its crossings, and the paths in its busiest direction. */
const CONFIGURATIONS = [
  ["optimal", 4096, 64],
  ["crossed", 11_008, 184],
  ["up-down", 13_824, 240],
] as const;
const LOADS = [0.1, 0.2, 0.3, 0.4, 0.6, 0.8, 1];
const BASE: ExperimentInput = {
  network: "fat-tree:k=4,n=3",
  traffic: OTHERS,
  routingDelay: 1,
  warmup: 1000,
  cycles: 3000,
};
const METHOD =
  "A 4-ary 3-tree, uniform traffic to other terminals, 4-flit packets, wired routing, and 4 virtual channels of 8 flits for each class. Twins have two classes, so that none can deadlock. Each run measures 3,000 cycles.";

const twinned = (twins: string, twinLinks: number): ExperimentInput => ({
  twins,
  twinLinks,
  twinClasses: 2,
  vcs: 8,
});

function* curve(
  lab: Lab,
  name: string,
  switches: ExperimentInput,
  loads = LOADS,
): Generator<Progress, [number, number][]> {
  const points: [number, number][] = [];
  for (const load of loads) {
    const { acceptedLoad } = yield* lab.run(`${name}-${load}`, { ...BASE, ...switches, load });
    points.push([load, acceptedLoad]);
  }
  return points;
}

const mostOf = (points: readonly [number, number][]): number =>
  Math.max(...points.map(([, accepted]) => accepted));

export function* throughputFindings(lab: Lab): Findings {
  const series: StudySeries[] = [];
  const rows: (string | number)[][] = [];
  const origin = byReference("reference calculation");
  for (const [name, crossings, busiest] of CONFIGURATIONS) {
    const { given, best } = analysed(lab, 4, 3, name);
    const figures = given ?? best;
    const bound = figures.loadBound ?? Infinity;
    const points = yield* curve(lab, name, twinned(name, 1));
    const links = figures.linksForFullLoad;
    const widened = yield* curve(lab, `${name}-${links}-links`, twinned(name, links), [1]);
    const most = mostOf(points);
    yield exact(`${name}: crossings by all 4,032 paths`, crossings, figures.crossings, origin);
    yield check(`${name}: bound on the load, 63/${busiest}`, {
      expected: 63 / busiest,
      measured: bound,
      tolerance: 1e-9,
      origin,
    });
    yield claim(
      `${name}: the most that is carried, ${most.toFixed(3)}, is not 2% above the bound`,
      most <= (1.02 * 63) / busiest,
      byReference("the busiest internal link"),
    );
    series.push(
      {
        label: `${name}, bound`,
        kind: "model",
        group: name,
        points: [0, bound, 1].map((load) => [load, Math.min(load, bound)]),
      },
      { label: `${name}, runs`, kind: "runs", group: name, points },
    );
    const [fixedBound, one, many] = [bound, most, mostOf(widened)].map((x) => toDigits(x, 3));
    rows.push([name, figures.crossings, fixedBound, one, links, many]);
  }
  const whole = yield* curve(lab, "whole", { vcs: 4 }, [1]);
  yield {
    title: "Flits carried for each terminal in a cycle",
    columns: ["Ports", "Crossings", "Bound, one link", "Carried", "Links for full load", "Carried"],
    rows,
    notes: [
      METHOD,
      `Whole switches carry ${mostOf(whole).toFixed(3)}, which is also well below the bound of optimal. Twins can carry more than that, probably because their internal links add buffers. The paper has no simulation, and does not say how many links are needed.`,
    ],
  };
  yield {
    name: "throughput",
    title: "Twin switches with one internal link",
    x: { label: "Offered load (flits/terminal/cycle)", range: [0, 1] },
    y: { label: "Accepted load (flits/terminal/cycle)", range: [0, 1] },
    series,
    notes: [METHOD],
  };
}
