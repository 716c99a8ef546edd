/** Why firmware cannot use a port or a channel, if it cannot. */
import { classOf, portOf } from "../../isa/index.js";
import { counted } from "../../support/index.js";
import { type Graph, NO_PEER, peerOfPort, portsOf, terminalPeer } from "../../topology/index.js";

export function portProblem(graph: Graph, router: number, port: number): string | undefined {
  if (peerOfPort(graph, router, port) !== NO_PEER) return undefined;
  const ports = portsOf(graph, router);
  const valid =
    ports.length > 12
      ? `${ports.length} ports, from ${ports[0]} to ${ports.at(-1)}`
      : `ports ${ports.join(", ")}`;
  return `port ${port} does not exist on router ${router}, which has ${valid}`;
}

export function channelProblem(
  graph: Graph,
  router: number,
  channel: number,
  classes: number,
): string | undefined {
  const [port, vcClass] = [portOf(channel), classOf(channel)];
  if (peerOfPort(graph, router, port) < 0 || vcClass < classes)
    return portProblem(graph, router, port);
  return `class ${vcClass} is not declared: the program has ${counted(classes, "class", "classes")}; write .classes ${vcClass + 1}`;
}

/** For a channel that cannot be used, or that leads to a terminal other than `destination`. */
export function whyUnsound(
  graph: Graph,
  router: number,
  channel: number,
  classes: number,
  destination: number,
): { kind: string; message: string } {
  const problem = channelProblem(graph, router, channel, classes);
  if (problem) return { kind: "program check", message: problem };
  const port = portOf(channel);
  return {
    kind: "wrong terminal",
    message: `port ${port} leads to terminal ${terminalPeer(peerOfPort(graph, router, port))}, but the packet is for terminal ${destination}`,
  };
}
