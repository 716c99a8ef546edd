/** BookSim2's `anynet`: a graph from a file, with its own shortest-path routing. */
import type { ExperimentInput } from "../experiment.js";
import type { Host } from "../firmware.js";
import type { Config } from "./config.js";

export function anynetFields(config: Config, host: Host): ExperimentInput {
  return config.refuse("topology", `that is not modelled${host.readFile ? "" : " without files"}`);
}
