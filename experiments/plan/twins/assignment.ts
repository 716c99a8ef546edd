/** Count, classify and configure, for the traffic of an experiment on its whole switches. */
import {
  type BestSplit,
  Connections,
  type Progress,
  type SwitchClass,
  bestSplit,
} from "../../../analysis/index.js";
import { Firmware } from "../../../network/index.js";
import { Arena, inField } from "../../../support/index.js";
import type { TwinPlan } from "../../../topology/index.js";
import type { ExperimentInput } from "../../schema/experiment.js";
import { DEFAULTS } from "../../schema/fields.js";
import { type SyntheticTraffic, requirePattern } from "../../traffic/catalogue.js";
import { buildDemand } from "../../traffic/synthetic/demand.js";
import { type Loadable, type RunOptions, checkRoom } from "../firmware/loadable.js";

const MOST_EXACT_TERMINALS = 4096;
const SAMPLED_PACKETS = 2 ** 20;

export interface Assignment {
  readonly traffic: SyntheticTraffic;
  readonly connections: Connections;
  readonly sampledPackets: number | null;
  readonly classes: readonly (SwitchClass & { readonly best: BestSplit })[];
}

/** Faults are left out: chips are wired before anything fails. */
export function* assignPorts(
  input: ExperimentInput,
  main: Loadable,
  options: RunOptions,
): Generator<Progress, Assignment> {
  const written = requirePattern(input.traffic);
  const { topology, image } = main;
  const { seed, instructionBudget } = { ...DEFAULTS, ...input };
  const { processor } = options;
  checkRoom(main, options);
  const [demand, traffic] = buildDemand(written, topology, seed, options);
  const firmware = new Firmware(new Arena(), image, topology, {
    seed,
    instructionBudget,
    processor,
  });
  const connections = inField(["network"], () => new Connections(firmware));
  const { terminals } = topology;
  const rounds = terminals > MOST_EXACT_TERMINALS ? Math.ceil(SAMPLED_PACKETS / terminals) : null;
  yield* rounds
    ? connections.countSample(demand, rounds, seed)
    : connections.countAll(demand.shares());
  const found = connections.classes();
  const classes = [];
  for (const each of found) {
    classes.push({ ...each, best: bestSplit(each.paths) });
    yield { stage: "splitting switches", done: classes.length, total: found.length };
  }
  return { traffic, connections, sampledPackets: rounds && rounds * terminals, classes };
}

export function bestPlan({ classes }: Assignment, links: number): TwinPlan {
  const setOf = classes.flatMap(({ switches }) => switches);
  classes.forEach(({ switches }, place) => switches.forEach((router) => (setOf[router] = place)));
  return { links, sets: classes.map(({ best }) => best.alpha), setOf };
}
