/** The lengths of the routes that an experiment's traffic takes, and the cost of its network. */
import {
  type DistanceFigures,
  completed,
  distanceFigures,
  preferredLength,
  weighAllPairs,
  weighSample,
} from "../analysis/index.js";
import type { Diagnostic } from "../assembler/index.js";
import {
  type ExperimentInput,
  type RunOptions,
  type SyntheticTraffic,
  VERSION,
  checkExperiment,
  checkProcessor,
  buildDemand,
  loadProgram,
  programName,
  requirePattern,
} from "../experiments/index.js";
import { type ProgressOptions, checkAllPairs, idleFirmware } from "./common.js";

const MOST_EXACT_TERMINALS = 1024;
const SAMPLED_PACKETS = 100_000;

export interface DistanceOptions extends RunOptions, ProgressOptions {}

export interface DistanceResult extends DistanceFigures {
  readonly network: string;
  readonly program: string;
  readonly traffic: SyntheticTraffic;
  readonly routers: number;
  readonly terminals: number;
  /** `null` where every pair was followed. */
  readonly sampledPackets: number | null;
  readonly warnings: readonly Diagnostic[];
  readonly version: string;
}

export function distance(
  experiment: ExperimentInput,
  options: DistanceOptions = {},
): DistanceResult {
  const input = checkExperiment(experiment);
  checkProcessor(options.processor);
  const written = requirePattern(input.traffic);
  const main = loadProgram(input, options);
  const { topology, warnings } = main;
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
  return {
    network: topology.name,
    program: programName(main.embedded),
    traffic,
    routers,
    terminals,
    sampledPackets: packets,
    ...distanceFigures(completed(work, options.onProgress), topology.graph),
    warnings,
    version: VERSION,
  };
}
