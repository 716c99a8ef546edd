/** One link that three classes contend for, and the packets that it sends. */
import type { Progress } from "../../analysis/index.js";
import type { ExperimentInput, FlowSpec } from "../../experiments/index.js";
import type { DepartureRow } from "../../network/index.js";
import type { Lab } from "../lab.js";

/** Of the packets of classes A, B and C. */
const FLITS = [6, 20, 32];

/** Terminals 0, 1 and 2 are the sources, and terminal 3 has the link. */
export const CROSSBAR = { network: "crossbar:k=4", program: "crossbar-by-flow" };

export const CONFIGURATIONS = {
  "DRR-CA": { scheduler: "drr", schedulerWeights: "64,32,32" },
  DTable: { scheduler: "dtable", schedulerTable: "0,1,0,2", schedulerWeights: 32 },
  "SCFQ-CA": { scheduler: "scfq", schedulerWeights: "2,1,1" },
  "Advanced Switching": { scheduler: "advanced-switching", schedulerTable: "0,1,0,2" },
  InfiniBand: { scheduler: "infiniband", schedulerTable: "0,1,0,2", schedulerWeights: 32 },
} as const satisfies Record<string, ExperimentInput>;

export type Label = keyof typeof CONFIGURATIONS;

/** Each source sends without a pause. */
export const backlogged = (destination: number): FlowSpec[] =>
  FLITS.map((flits, source) => ({ source, destination, flits, period: flits }));

/** Those of router 0. */
export function* departures(
  lab: Lab,
  name: string,
  experiment: ExperimentInput,
): Generator<Progress, DepartureRow[]> {
  const rows: DepartureRow[] = [];
  const write = (row: DepartureRow): void => void (row.router === 0 && rows.push(row));
  yield* lab.run(name, { warmup: 0, ...experiment }, { departures: { write } });
  return rows;
}
