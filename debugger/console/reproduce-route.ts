/** Makes a lone packet take the route that a proof found, so that it can be debugged. */
import type { Pair } from "../../analysis/index.js";
import { type ExperimentInput, type RunResult, run } from "../../experiments/index.js";
import type { Host } from "../../formats/index.js";
import type { HopRow } from "../../network/index.js";

/** Each try builds the network, so a large one gets fewer. */
const MOST_TRIES = 64;
const ROUTERS_FOR_TRIES = 2 ** 14;

/** A lone packet may choose another route than the proof's, so this tries seeds of random selection until it does what is wanted. */
export function findSeed(
  experiment: ExperimentInput,
  routers: number,
  { source, destination }: Pair,
  isWanted: (result: RunResult, hops: readonly HopRow[]) => boolean,
  host: Host,
): Pick<ExperimentInput, "selection" | "seed"> | undefined {
  const alone = {
    ...experiment,
    load: undefined,
    warmup: undefined,
    cycles: undefined,
    messageFlits: undefined,
    traffic: { packets: [{ cycle: 0, source, destination }] },
  };
  const tries = Math.min(MOST_TRIES, Math.floor(ROUTERS_FOR_TRIES / routers));
  for (let seed = 0; seed < tries; seed++) {
    const flags = seed === 0 ? {} : ({ selection: "random", seed } as const);
    const hops: HopRow[] = [];
    const result = run(
      { ...alone, ...flags },
      { ...host, hops: { write: (row) => hops.push(row) } },
    );
    if (isWanted(result, hops)) return flags;
  }
  return undefined;
}

export const goesWrong = ({ fault, packets }: RunResult): boolean => !!fault || packets.dropped > 0;
