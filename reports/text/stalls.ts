/** Why a run's flits waited, as rows of its report. */
import type { StallFigures, Stalls } from "../../network/index.js";
import { percent } from "../../support/index.js";

function describe({ flits, latency, move, busy, contention, both }: StallFigures): string {
  if (flits === 0 && busy + contention + both === 0) return "no flits";
  const shares = `${percent(move)} moving, ${percent(busy)} busy, ${percent(contention)} contention, ${percent(both)} both`;
  return flits === 0 ? shares : `${shares}; ${latency.toFixed(2)} cycles a hop`;
}

export function stallRows(stalls: Stalls): string[][] {
  const { byStage = [], byRouter } = stalls;
  const most = byRouter.reduce((a, { latency }) => Math.max(a, latency), 0);
  const slowest = byRouter.findIndex(({ latency }) => latency === most);
  const worst = `router ${slowest} is slowest, with ${most.toFixed(2)} cycles a hop; --json has each router`;
  return [
    ["Stalls", describe(stalls)],
    ...byStage.map((figures, stage) => ["", `stage ${stage}: ${describe(figures)}`]),
    ...(most > 1 ? [["", worst]] : []),
  ];
}
