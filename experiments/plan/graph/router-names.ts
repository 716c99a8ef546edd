/** The names of a graph's routers: from what its user gives to numbers, and back again for reports. */
import { type FieldPath, InputError, quote, suggestion } from "../../../support/index.js";
import {
  NO_PEER,
  type Topology,
  peerOfPort,
  listOutputPorts,
  routerName,
  terminalPeer,
} from "../../../topology/index.js";

export function routerNamed(
  router: number | string,
  { routerNames, name }: Topology,
  field: FieldPath,
): number {
  if (typeof router === "number") return router;
  if (routerNames?.includes(router)) return routerNames.indexOf(router);
  throw new InputError(
    routerNames
      ? `there is no router named ${quote(router)} in ${name}${suggestion(router, routerNames)}`
      : `found ${quote(router)}, but the routers of ${name} have only numbers`,
    field,
  );
}

/** The port of the one link that leads from `router` to `neighbour`. */
export function portTowards(
  router: number | string,
  neighbour: string,
  topology: Topology,
  field: FieldPath,
): number {
  const { graph, routerNames = [] } = topology;
  const [from, to] = [router, neighbour].map((each) => routerNamed(each, topology, field));
  const links = listOutputPorts(graph, from).filter((port) => peerOfPort(graph, from, port) >= 0);
  const nextBy = (port: number): number => graph.inputRouter[peerOfPort(graph, from, port)];
  const ports = links.filter((port) => nextBy(port) === to);
  if (ports.length === 1) return ports[0];
  const others = links.slice(0, 32).map((port) => quote(routerNames[nextBy(port)]));
  throw new InputError(
    ports.length > 1
      ? `several links lead from ${quote(router)} to ${quote(neighbour)}; give one of the ports ${ports.join(", ")}`
      : `no link leads from ${quote(router)} to ${quote(neighbour)}${others.length > 0 ? `; its links lead to ${others.join(", ")}` : ""}`,
    field,
  );
}

/** A number is a terminal's own. In a graph, a name is that of a router with one terminal. */
export function terminalNamed(
  terminal: number | string,
  topology: Topology,
  field: FieldPath,
): number | string {
  if (typeof terminal !== "string" || !topology.routerNames) return terminal;
  const { graph } = topology;
  const router = routerNamed(terminal, topology, field);
  const terminals = listOutputPorts(graph, router)
    .map((port) => peerOfPort(graph, router, port))
    .filter((peer) => peer < NO_PEER)
    .map(terminalPeer);
  if (terminals.length === 1) return terminals[0];
  throw new InputError(
    terminals.length > 1
      ? `router ${quote(terminal)} has several terminals; give one of ${terminals.slice(0, 32).join(", ")}`
      : `router ${quote(terminal)} has no terminal; flitwork describe lists those that have`,
    field,
  );
}

/** Gives a router's name in a graph of the user's, and otherwise its number. */
export type Namer = (router: number) => string;

export function createNamer({ routerNames }: { readonly routerNames?: readonly string[] }): Namer {
  return (router) => routerName(routerNames, router);
}

/** A result gives a port's peer as `router 9` or `terminal 5`. */
export function peerText(peer: string, nameOf: Namer): string {
  return peer.replace(/(?<=^router )\d+$/, (router) => nameOf(Number(router)));
}
