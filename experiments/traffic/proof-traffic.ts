/** What the verifier needs to know of an experiment's traffic. */
import type { ProofOptions } from "../../analysis/index.js";
import type { Topology } from "../../topology/index.js";
import type { Host } from "../firmware.js";
import { syntheticOf } from "../traffic-spec.js";
import type { Given } from "../workload.js";
import { demandOf, kindsOf, meanFlits } from "./demand.js";

/** With its name. A list or a trace counts as uniform. */
export function proofTraffic(
  given: Given,
  topology: Topology,
  host: Host,
): [string, Pick<ProofOptions, "shares" | "packetFlits" | "replies">] {
  const [demand, spec] = demandOf(syntheticOf(given.traffic) ?? {}, topology, given.seed, host);
  const [packetFlits, flits] = meanFlits(kindsOf(spec, given.packetFlits));
  const replies = spec.requests && { flits, sharesVcs: !given.replyVcs };
  return [spec.pattern ?? "matrix", { shares: demand.shares(), packetFlits, replies }];
}
