/** The source routes of a whole network, found a destination at a time and kept. */
import { ArithmeticError } from "../../isa/index.js";
import { grouped } from "../../support/index.js";
import { type Graph, ejectionsByTerminal } from "../graph.js";
import { RouterSearch, upstream } from "../router-search.js";
import type { Partitions } from "./partitions.js";
import { MOST_PORTS, MOST_WORDS, RouteSearch, type Tail, listWords } from "./search.js";

/** Routers times terminals, which is about how many words are kept. */
const MOST_PAIRS = 2 ** 22;

export interface RouteLimits {
  /** 1 for each output that has failed. */
  readonly failed?: Int32Array;
  readonly partitions?: Partitions;
}

/** Throws an `ArithmeticError` if the network is too large for source routes. It needs no graph, so it is quick. */
export function checkRoutable(routers: number, terminals: number, ports: number): void {
  if (ports > MOST_PORTS)
    throw new ArithmeticError(
      `a source route's word has a bit for each port, and at most ${MOST_PORTS}, but routers here have up to ${grouped(ports)} ports`,
    );
  if (routers * terminals > MOST_PAIRS)
    throw new ArithmeticError(
      `source routes are found for at most ${grouped(MOST_PAIRS)} pairs of a router and a terminal, but there are ${grouped(routers * terminals)}`,
    );
}

function listEntryRouters({ injections, inputRouter }: Graph): number[] {
  return [...new Set(injections.map((input) => inputRouter[input]))];
}

/** The most routers on a shortest path between terminals. */
export function longestRoute(graph: Graph): number {
  const entries = listEntryRouters(graph);
  let longest = 1;
  const search = new RouterSearch(upstream(graph));
  for (const ejections of ejectionsByTerminal(graph)) {
    search.run(ejections.map((output) => graph.outputRouter[output]));
    for (const router of entries) longest = Math.max(longest, search.hops[router] + 1);
    if (longest > MOST_WORDS)
      throw new ArithmeticError(
        `a source route has at most ${MOST_WORDS} words, but a path here crosses ${grouped(longest)} routers`,
      );
  }
  return longest;
}

export class SourceRoutes {
  private readonly entries: number[];
  private readonly upstream: RouterSearch;
  /** By destination, and then by first router. Routes that end alike share their ends. */
  private readonly tails: (Tail[] | undefined)[] = [];

  constructor(
    private readonly graph: Graph,
    private readonly limits: RouteLimits = {},
  ) {
    this.entries = listEntryRouters(graph);
    this.upstream = new RouterSearch(upstream(graph));
  }

  /** The partition that holds `router` and a router that ejects to the destination, or −1. */
  findPartition(router: number, destination: number): number {
    return this.limits.partitions?.shared(router, destination) ?? -1;
  }

  /** Searches within a partition, or in the whole network if `partition` is −1. */
  search(destination: number, partition: number): RouteSearch {
    const { failed, partitions } = this.limits;
    const { outputRouter } = this.graph;
    const isUsable = (output: number): boolean =>
      !failed?.[output] && (partition < 0 || !!partitions?.has(partition, outputRouter[output]));
    return new RouteSearch(this.graph, destination, isUsable, this.upstream);
  }

  /** The route from a router at which a terminal injects. It is empty if there is no path. */
  words(router: number, destination: number): number[] {
    const tail = (this.tails[destination] ??= this.tailsTo(destination)).at(router);
    return tail ? listWords(tail) : [];
  }

  private tailsTo(destination: number): Tail[] {
    const searches = new Map<number, RouteSearch>();
    const tails: Tail[] = [];
    for (const router of this.entries) {
      const partition = this.findPartition(router, destination);
      const search = searches.get(partition) ?? this.search(destination, partition);
      searches.set(partition, search);
      if (search.hops[router] < MOST_WORDS) tails[router] = search.best([router]);
    }
    return tails;
  }
}
