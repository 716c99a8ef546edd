/** The lengths of the routes that an experiment's traffic takes, and the cost of its network. */
import {
  type DistanceFigures,
  completed,
  distanceFigures,
  preferredLength,
  weighAllPairs,
  weighSample,
} from "../analysis/index.js";
import {
  type ExperimentInput,
  type RunOptions,
  type SyntheticTraffic,
  buildDemand,
  checkInput,
  loadProgram,
  requirePattern,
} from "../experiments/index.js";
import {
  type AnalysisResult,
  type ProgressOptions,
  analysisResult,
  checkAllPairs,
  idleFirmware,
} from "./common.js";

const MOST_EXACT_TERMINALS = 1024;
const SAMPLED_PACKETS = 100_000;

export interface DistanceOptions extends RunOptions, ProgressOptions {}

export interface DistanceResult extends DistanceFigures, AnalysisResult {
  readonly traffic: SyntheticTraffic;
  readonly routers: number;
  readonly terminals: number;
  /** `null` where every pair was followed. */
  readonly sampledPackets: number | null;
}

export function distance(
  experiment: ExperimentInput,
  options: DistanceOptions = {},
): DistanceResult {
  const input = checkInput(experiment, options);
  const written = requirePattern(input.traffic);
  const main = loadProgram(input, options);
  const { topology } = main;
  const { routers, terminals } = topology;
  if (written.matrix === undefined)
    checkAllPairs(topology, "give a matrix of traffic, or use verify for its hops");
  const { firmware, settings } = idleFirmware(input, main, options);
  const { seed } = settings;
  const [demand, traffic] = buildDemand(written, topology, seed, options);
  const lengthOf = preferredLength(firmware);
  const packets = terminals > MOST_EXACT_TERMINALS ? SAMPLED_PACKETS : null;
  const work = packets
    ? weighSample(lengthOf, demand, { terminals, packets, seed })
    : weighAllPairs(lengthOf, demand.shares(), terminals);
  return analysisResult(main, {
    traffic,
    routers,
    terminals,
    sampledPackets: packets,
    ...distanceFigures(completed(work, options.onProgress), topology.graph),
  });
}
