/** What the verifier needs to know of an experiment's traffic. */
import type { ProofOptions } from "../../analysis/index.js";
import type { Topology } from "../../topology/index.js";
import type { Host } from "../firmware.js";
import { syntheticOf } from "../traffic-spec.js";
import type { Given } from "../workload.js";
import { kindsOf, meanFlits } from "./demand.js";
import { FlowSet } from "./flows.js";
import { listedLabels } from "./listed.js";
import { machineProof, refusePattern } from "./machine.js";
import { phasedDemand } from "./schedule.js";
import { rankingOf } from "./urgency.js";

/** With its name. A list or a trace counts as uniform. */
export function proofTraffic(
  given: Given,
  topology: Topology,
  host: Host,
): [
  string,
  Pick<ProofOptions, "shares" | "packetFlits" | "replies" | "labels" | "flowParts" | "roles">,
] {
  const written = syntheticOf(given.traffic) ?? {};
  if (topology.blueprint.roles && given.traffic && written.pattern && !written.machine)
    refusePattern(topology);
  if (written.machine ?? topology.blueprint.roles)
    return ["machine", machineProof(written.machine ?? {}, given, topology)];
  if (written.flows) {
    const set = new FlowSet(written.flows, topology, given, host);
    const demand = set.demand();
    const { labels, meanFlits: packetFlits } = set;
    return ["flows", { shares: demand.shares(), packetFlits, labels, flowParts: demand.parts() }];
  }
  const [demand, spec] = phasedDemand(written, topology, given, host);
  const labels = rankingOf(spec, topology)?.[1] ?? listedLabels(given, topology, host);
  const [packetFlits, flits] = meanFlits(kindsOf(spec, given.packetFlits));
  const replies = spec.requests && { flits, sharesVcs: !given.replyVcs };
  return [
    spec.pattern ?? (spec.schedule ? "schedule" : "matrix"),
    { shares: demand.shares(), packetFlits, replies, labels },
  ];
}
