/** What the verifier needs to know of an experiment's traffic. */
import type { ProofOptions } from "../../analysis/index.js";
import type { Topology } from "../../topology/index.js";
import type { Host } from "../firmware.js";
import { syntheticOf } from "../traffic-spec.js";
import type { Given } from "../workload.js";
import { kindsOf, meanFlits } from "./demand.js";
import { phasedDemand } from "./schedule.js";

/** With its name. A list or a trace counts as uniform. */
export function proofTraffic(
  given: Given,
  topology: Topology,
  host: Host,
): [string, Pick<ProofOptions, "shares" | "packetFlits" | "replies">] {
  const [demand, spec] = phasedDemand(syntheticOf(given.traffic) ?? {}, topology, given, host);
  const [packetFlits, flits] = meanFlits(kindsOf(spec, given.packetFlits));
  const replies = spec.requests && { flits, sharesVcs: !given.replyVcs };
  return [
    spec.pattern ?? (spec.schedule ? "schedule" : "matrix"),
    { shares: demand.shares(), packetFlits, replies },
  ];
}
