/** Nets and switches from a topology, or from a graph that lists them. */
import * as z from "zod/mini";
import {
  InputError,
  checkLimit,
  checked,
  expecting,
  inField,
  isMapping,
  list,
  mapping,
  satisfying,
  sumBy,
} from "../../support/index.js";
import { NO_PEER, type Topology, terminalPeer } from "../../topology/index.js";
import { LayeredNetwork, MOST_SWITCHES, type NetPair } from "./planner/network.js";

export type NetName = string | number;
/** Pairs; or for each net, a list of the nets that it is paired with. */
export type NetPairs =
  readonly (readonly NetName[])[] | Readonly<Record<string, NetName | readonly NetName[]>>;

export interface LayeredGraph {
  readonly version?: 1;
  readonly name?: string;
  /** Each leads from a net towards the outputs. */
  readonly switches: NetPairs;
  /** The nets that could short: pairs, or a name from `ADJACENCIES`. */
  readonly adjacent?: NetPairs | string;
}

export function isLayeredGraph(value: unknown): value is LayeredGraph {
  return isMapping(value) && ("switches" in value || "adjacent" in value);
}

export interface NamedPair {
  readonly names: readonly string[];
  /** Where it was written. */
  readonly field: readonly (string | number)[];
}

export function namedPairs(written: unknown, field: string): NamedPair[] {
  const name = satisfying<NetName>(
    (value) => (typeof value === "string" && value.trim() !== "") || Number.isFinite(value),
    expecting("a net's name or number"),
    {},
  );
  const nameOf = (net: NetName): string => String(net).trim();
  if (isMapping(written))
    return Object.entries(written).flatMap(([first, others]) =>
      checked(list(name), [others].flat(), [field, first]).map((other) => ({
        names: [first, other].map(nameOf),
        field: [field, first],
      })),
    );
  const pair = satisfying<unknown>(
    (value) => Array.isArray(value) && value.length === 2,
    { error: () => "it must be a pair of nets, such as [a, b]" },
    {},
  );
  return checked(list(z.pipe(pair, list(name))), written, [field]).map((names, at) => ({
    names: names.map(nameOf),
    field: [field, at],
  }));
}

/** Nets are numbered in the order of their names, with 2 before 10. */
export function netsOfGraph(graph: LayeredGraph): LayeredNetwork {
  const { switches } = checked(
    mapping({
      version: z.optional(z.literal(1, expecting("1, which is all that this release reads"))),
      name: z.optional(z.string(expecting("text"))),
      switches: z.optional(z.unknown()),
      adjacent: z.optional(z.unknown()),
    }),
    graph,
  );
  const pairs = namedPairs(switches, "switches").map(({ names }) => names);
  if (pairs.length === 0) throw new InputError("there must be at least one", ["switches"]);
  const names = [...new Set(pairs.flat())].sort(new Intl.Collator("en", { numeric: true }).compare);
  const numbers = new Map(names.map((name, at) => [name, at]));
  const numbered = pairs.map(([from, to]): NetPair => [
    numbers.get(from) ?? 0,
    numbers.get(to) ?? 0,
  ]);
  return inField(["switches"], () => new LayeredNetwork(names, numbered));
}

/**
 * Each link is a net, and each way across a router is a switch. A terminal's links are `in3` and `out3`, with
 * `in3.1` for a second. Any other is named for the router and the port that it leaves, as in `5:1`.
 */
export function netsOfTopology({ graph, routerNames }: Topology): LayeredNetwork {
  const { inputPeer, outputPeer, inputRouter, outputRouter, firstOutput } = graph;
  const names: string[] = [];
  const [into, outOf] = [0, 1].map(() => Array.from({ length: graph.routers }, (): number[] => []));
  const addPins = (
    side: string,
    peers: Int32Array,
    routers: Int32Array,
    ends: number[][],
  ): void => {
    const links = new Int32Array(graph.terminals);
    const ports = [...peers.keys()].filter((port) => peers[port] < NO_PEER);
    for (const port of ports.sort((one, other) => peers[other] - peers[one])) {
      const terminal = terminalPeer(peers[port]);
      const link = links[terminal]++;
      ends[routers[port]].push(names.push(`${side}${terminal}${link ? `.${link}` : ""}`) - 1);
    }
  };
  addPins("in", inputPeer, inputRouter, into);
  outputPeer.forEach((input, output) => {
    if (input < 0) return;
    const router = outputRouter[output];
    const net =
      names.push(`${routerNames?.[router] ?? router}:${output - firstOutput[router]}`) - 1;
    outOf[router].push(net);
    into[inputRouter[input]].push(net);
  });
  addPins("out", outputPeer, outputRouter, outOf);
  const count = sumBy(into, ({ length }, router) => length * outOf[router].length);
  checkLimit(count, MOST_SWITCHES, "switches to test");
  const blind = into.findIndex(({ length }, router) => length > 0 !== outOf[router].length > 0);
  if (blind >= 0)
    throw new InputError(
      `router ${routerNames?.[blind] ?? blind} has links on one side only, so no test can cross it`,
    );
  return new LayeredNetwork(
    names,
    into.flatMap((nets, router) =>
      nets.flatMap((from) => outOf[router].map((to): NetPair => [from, to])),
    ),
  );
}
