/** A bottleneck in words, for reports and figures. */
import { type Namer, peerText } from "../experiments/index.js";
import type { Resource } from "../network/index.js";
import { counted, joined, percent } from "../support/index.js";

export function resourceText(resource: Resource, nameOf: Namer): string {
  const { kind, port, utilisation, bufferFlits, needsVcs } = resource;
  const [router, peer] = [nameOf(resource.router), peerText(resource.peer, nameOf)];
  const channel = resource.fromTerminal
    ? `channel from ${peer} to router ${router}, input ${port}`
    : `channel from router ${router}, port ${port}, to ${peer}`;
  const place = {
    channel,
    credits: `credits of the ${channel}`,
    handler: `handler of router ${router}, input ${port} (from ${peer})`,
    bus: `shared bus of router ${router}`,
  }[kind];
  const remedies = joined(" and ", [
    bufferFlits && `buffers of ${counted(bufferFlits, "flit")}`,
    needsVcs && "more virtual channels",
  ]);
  const use = kind === "credits" ? `used; ${remedies} would cover the credit loop` : "busy";
  return `${place}: ${percent(utilisation)} ${use}`;
}
