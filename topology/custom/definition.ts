/** Numbers a user's graph's ports and terminals, and makes it a topology like any other. */
import { LIMITS, appendAt, checkLimit, maximum, sum, sumBy } from "../../support/index.js";
import type { Blueprint, TopologyDefinition } from "../definition.js";
import type { RouterPort } from "../graph.js";
import { automaticLayout } from "./layout.js";
import type { FullGraphSpec } from "./spec.js";

export const GRAPH_ID = "graph";

/** Whether a `.topology` line names a graph's file. No topology's name or parameter ends as a file's name does. */
export const namesGraphFile = (networks: string): boolean => /\S\.[a-z]+$/i.test(networks);

interface Channel {
  readonly from: RouterPort;
  readonly to: RouterPort;
  readonly latency: number | undefined;
}

/** Each link takes the next free port at both ends. Two opposite one-way channels share theirs. */
function assignPorts(
  { links }: FullGraphSpec,
  numberOf: (name: string) => number,
  take: (router: number) => RouterPort,
): Channel[] {
  const unpaired = new Map<string, Channel[]>();
  return links.flatMap(({ latency, oneWay, ...ends }) => {
    const [a, b] = [numberOf(ends.from), numberOf(ends.to)];
    const opposite = oneWay ? unpaired.get(`${b} ${a}`)?.shift() : undefined;
    if (opposite) return [{ from: opposite.to, to: opposite.from, latency }];
    const channel = { from: take(a), to: take(b), latency };
    if (!oneWay) return [channel, { from: channel.to, to: channel.from, latency }];
    appendAt(unpaired, `${a} ${b}`, channel);
    return [channel];
  });
}

function buildBlueprint(spec: FullGraphSpec): Blueprint {
  const { routers, terminalsFirst } = spec;
  const numbers = new Map(routers.map(({ name }, number) => [name, number]));
  const numberOf = (name: string): number => numbers.get(name) ?? 0;
  const counted = sumBy(routers, ({ terminals = 1 }) => terminals);
  checkLimit(spec.terminals?.length ?? counted, LIMITS.terminals, "terminals in the graph");
  const terminals: NonNullable<FullGraphSpec["terminals"]> =
    spec.terminals ??
    routers.flatMap(({ name, terminals: length = 1 }) =>
      Array.from({ length }, () => ({ router: name })),
    );
  const homes = terminals.map(({ router }) => numberOf(router));
  const taken = new Int32Array(routers.length);
  const take = (router: number): RouterPort => [router, taken[router]++];
  const early = terminalsFirst ? homes.map(take) : undefined;
  const channels = assignPorts(spec, numberOf, take);
  const attachments = early ?? homes.map(take);
  const ends = channels.map(({ from, to }) => [from[0], to[0]] as const);
  const ports = [
    ["links", "A port for each, in the order in which they are given"],
    ["terminals", "A port for each, in the order of their numbers"],
  ] as const;
  return {
    routers: routers.length,
    terminals: terminals.length,
    portsPerRouter: maximum(taken),
    totalPorts: sum(taken),
    facts: [],
    ports: terminalsFirst ? ports.toReversed() : ports,
    layout: automaticLayout(routers, ends, homes),
    wire(graph) {
      for (const { from, to, latency } of channels) graph.channel(from, to, latency);
      attachments.forEach((at, terminal) =>
        graph.attach(terminal, at, terminals[terminal].latency),
      );
    },
  };
}

export function graphDefinition(spec: FullGraphSpec): TopologyDefinition {
  return {
    id: GRAPH_ID,
    family: "multistage and others",
    summary: "A graph of your own",
    source: "",
    parameters: [],
    example: {},
    blueprint: () => buildBlueprint(spec),
  };
}
