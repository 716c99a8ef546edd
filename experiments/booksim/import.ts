/** From a BookSim2 configuration to the experiment that means the same. */
import {
  type Assignment,
  Config,
  type Host,
  type Keys,
  PlacedError,
  inFile,
  parseAssignments,
} from "../../formats/index.js";
import { InputError } from "../../support/index.js";
import { topologyFor } from "../plan/graph/topology.js";
import type { ExperimentFile } from "../schema/experiment-file.js";
import { type ExperimentInput, checkExperiment } from "../schema/experiment.js";
import { NETWORK_KEYS, networkFields } from "./network.js";
import { ROUTER_KEYS, routerFields } from "./router.js";
import { OF_FUNCTION } from "./routing.js";
import { SIMULATION_KEYS, simulationFields } from "./simulation.js";
import { TRAFFIC_KEYS, trafficFields } from "./traffic.js";

export const BOOKSIM_KEYS: Keys = {
  ...NETWORK_KEYS,
  ...ROUTER_KEYS,
  ...TRAFFIC_KEYS,
  ...SIMULATION_KEYS,
};

/** The key to blame for a mistake that is found later, in a field of the experiment. */
const KEY_OF_FIELD: Readonly<Record<string, string>> = {
  network: "topology",
  program: "routing_function",
  vcs: "num_vcs",
  bufferFlits: "vc_buf_size",
  packetFlits: "packet_size",
  traffic: "traffic",
  load: "injection_rate",
  warmup: "warmup_periods",
  cycles: "sample_period",
};

export interface BookSimOptions extends Host {
  /** As on BookSim2's command line: each is `key=value`, or a further file. */
  readonly overrides?: readonly string[];
  /** Each is `key=value`, and applies last. Unlike an override, its number replaces a list too. */
  readonly forced?: readonly string[];
}

export function readBookSim(
  text: string,
  file: string,
  options: BookSimOptions = {},
): ExperimentFile {
  const more = (argument: string): Assignment[] => {
    if (argument.includes("=")) return parseAssignments(argument, "", "the command line");
    if (!options.readFile) throw new InputError(`found ${argument}; write key=value`);
    return parseAssignments(options.readFile(argument), argument);
  };
  const assignments = [...parseAssignments(text, file), ...(options.overrides ?? []).flatMap(more)];
  if (assignments.length === 0)
    throw new PlacedError(`${file}: it has no settings; write some, as in topology = mesh;`);
  const config = new Config(assignments, BOOKSIM_KEYS, file, options.forced?.flatMap(more));
  const network = config.translate(() => networkFields(config, options), ["topology"]);
  const router = config.translate(() => routerFields(config));
  // Without a network nothing will be run, and the rest is read only to find its mistakes.
  const terminals = (): number => (network ? topologyFor(network.network, {}).terminals : 1);
  const { rate = 0, ...traffic } = config.translate(() => trafficFields(config, terminals)) ?? {};
  const simulation = config.translate(() => simulationFields(config, () => rate * terminals()));
  config.finish();
  const fields = { ...router, ...network, ...traffic, ...simulation };
  const locate: ExperimentFile["locate"] = ([field]) =>
    Object.hasOwn(KEY_OF_FIELD, field)
      ? `${config.placeOf(KEY_OF_FIELD[field])}: ${KEY_OF_FIELD[field]}`
      : file;
  return { fields, locate, notes: config.notes, ofProgram: OF_FUNCTION };
}

export function parseBookSim(
  text: string,
  file = "booksim.cfg",
  options: BookSimOptions = {},
): ExperimentInput {
  const read = readBookSim(text, file, options);
  for (const note of read.notes ?? []) options.onNote?.(note);
  return inFile(read, () => checkExperiment(read.fields));
}
