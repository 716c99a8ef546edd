/** Why firmware cannot use a port or a channel, if it cannot. */
import { classOf, portOf } from "../../isa/index.js";
import { counted } from "../../support/index.js";
import { type Graph, NO_PEER, peerOfPort, portsOf } from "../../topology/index.js";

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
