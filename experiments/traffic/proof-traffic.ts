/** What the verifier needs to know of an experiment's traffic. */
import type { DroppingOptions } from "../../analysis/index.js";
import type { Host } from "../../formats/index.js";
import type { Topology } from "../../topology/index.js";
import type { Given } from "../plan/workload.js";
import { kindsOf, meanFlits } from "./demand.js";
import { FlowSet } from "./flows.js";
import { surveyOfList } from "./listed.js";
import { machineProof, refusePattern } from "./machine.js";
import { phasedDemand } from "./schedule.js";
import { type SyntheticTraffic, syntheticOf } from "./spec.js";
import { rankingOf } from "./urgency.js";

/** With its name. A list or a trace counts as uniform. */
export function proofTraffic(
  given: Given,
  topology: Topology,
  host: Host,
): [
  string,
  Pick<
    DroppingOptions,
    | "shares"
    | "packetShares"
    | "packetFlits"
    | "longestFlits"
    | "replies"
    | "labels"
    | "flowParts"
    | "roles"
  >,
] {
  const written = syntheticOf(given.traffic) ?? {};
  if (topology.blueprint.roles && given.traffic && written.pattern && !written.machine)
    refusePattern(topology);
  if (written.machine) return ["machine", machineProof(written.machine, given, topology)];
  const [name, own] = otherTraffic(written, given, topology, host);
  if (!topology.blueprint.roles) return [name, own];
  // Such a network is always proven for a machine, but with the packets that this traffic has.
  const { labels, longestFlits } = own;
  return ["machine", { ...machineProof({}, given, topology), labels, longestFlits }];
}

function otherTraffic(
  written: SyntheticTraffic,
  given: Given,
  topology: Topology,
  host: Host,
): ReturnType<typeof proofTraffic> {
  if (written.flows) {
    const set = new FlowSet(written.flows, topology, given, host);
    const demand = set.demand();
    const { labels, meanFlits: packetFlits, longest } = set;
    const [shares, flowParts] = [demand.shares(), demand.parts()];
    const packetShares = set.packetShares(flowParts);
    const longestFlits = [longest, 0] as const;
    return ["flows", { shares, packetShares, packetFlits, longestFlits, labels, flowParts }];
  }
  const [demand, spec] = phasedDemand(written, topology, given, host);
  const listed = surveyOfList(given, topology, host);
  const labels = rankingOf(spec, topology)?.[1] ?? listed?.labels;
  const kinds = kindsOf(spec, given.packetFlits);
  const [usualFlits, flits] = meanFlits(kinds);
  // A message's last packet may be short.
  const { messageFlits = usualFlits } = given;
  const packetFlits = messageFlits / Math.ceil(messageFlits / usualFlits);
  const longest = (field: "flits" | "replyFlits"): number =>
    kinds.reduce((most, kind) => Math.max(most, kind.weight > 0 ? kind[field] : 0), 0);
  const longestRequest =
    listed?.longest ?? Math.min(longest("flits"), given.messageFlits ?? Infinity);
  const longestFlits = [longestRequest, longest("replyFlits")] as const;
  const replies = spec.requests && { flits, sharesVcs: !given.replyVcs };
  return [
    spec.pattern ?? (spec.schedule ? "schedule" : "matrix"),
    { shares: demand.shares(), packetFlits, longestFlits, replies, labels },
  ];
}
