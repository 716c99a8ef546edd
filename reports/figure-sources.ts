/** What figures need of an experiment that its result only names. */
import { type Experiment, loadAllPrograms } from "../experiments/index.js";
import type { Image } from "../isa/index.js";
import type { Topology } from "../topology/index.js";

export interface FigureSources {
  readonly topology: Topology;
  /** For each program that the run loads. */
  readonly sources: readonly Image["sources"][];
}

export function figureSources(experiment: Experiment): FigureSources {
  const programs = loadAllPrograms(experiment, {});
  return { topology: programs[0].topology, sources: programs.map(({ image }) => image.sources) };
}
