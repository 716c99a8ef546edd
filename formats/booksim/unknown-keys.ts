/** What to say of keys that BookSim2 does not have. */
import { quote, suggestion } from "../../support/index.js";
import type { Assignment } from "./syntax.js";

/** Those that GPGPU-Sim's copy of BookSim adds, in its present version and in the one before. */
// prettier-ignore
const GPGPU_SIM_KEYS = [
  "perfect_icnt", "fixed_lat_per_hop", "use_map", "memory_node_map", "flit_size", "network_count", "output_extra_latency",
  "input_buffer_size", "ejection_buffer_size", "boundary_buffer_size", "input_buf_size", "ejection_buf_size", "boundary_buf_size",
  "enable_link_stats", "MATLAB_OUTPUT", "DISPLAY_LAT_DIST", "DISPLAY_HOP_DIST", "DISPLAY_PAIR_LATENCY",
];

export const isForkKey = (key: string): boolean => GPGPU_SIM_KEYS.includes(key);

/** One problem for all the fork's keys, and one for each of the others. */
export function unknownKeyProblems(
  unknown: readonly Assignment[],
  known: readonly string[],
): string[] {
  const ofFork = unknown.filter(({ key }) => isForkKey(key));
  const others = unknown
    .filter(({ key }) => !isForkKey(key))
    .map(
      ({ key, place }) =>
        `${place}: BookSim2 has no key ${quote(key)}${suggestion(key, known) || "; it may belong to a fork, or to an older BookSim"}`,
    );
  if (ofFork.length === 0) return others;
  const names = ofFork.map(({ key }) => key).join(", ");
  return [
    `${ofFork[0].place}: ${names}: ${ofFork.length > 1 ? "these keys belong" : "this key belongs"} to GPGPU-Sim's fork of BookSim2, in which a simulated GPU makes the traffic; Flitwork models only BookSim2's own keys`,
    ...others,
  ];
}
