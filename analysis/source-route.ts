/** One pair's most adaptive source route, with what each word means and how much it leaves out. */
import { ArithmeticError } from "../isa/index.js";
import { sumBy } from "../support/index.js";
import {
  type Graph,
  MOST_WORDS,
  type RouteLimits,
  type RouteSearch,
  SourceRoutes,
  portsIn,
  listWords,
} from "../topology/index.js";

export interface RouteWord {
  /** Bit p permits port p. */
  readonly word: number;
  readonly ports: readonly number[];
  /** The routers at which the packet may be when this word is read. */
  readonly routers: readonly number[];
}

export interface SourceRoute {
  /** One for each router crossed. There are none if the pair has no path. */
  readonly words: readonly RouteWord[];
  /** The paths that the words permit: the product of their numbers of ports. */
  readonly paths: number;
  /** All the shortest paths from the route's first router. */
  readonly shortestPaths: number;
  /** The partition that the route stays in, counted from 0. */
  readonly partition: number | null;
}

function shortestPathsFrom(start: number, search: RouteSearch): number {
  const counts = new Map<number, number>();
  const from = (router: number): number => {
    const count =
      counts.get(router) ??
      sumBy(portsIn(search.legal([router])), (port) => {
        const next = search.after([router], 2 ** port).at(0);
        return next === undefined ? 1 : from(next);
      });
    counts.set(router, count);
    return count;
  };
  return from(start);
}

/** For a packet that enters at `router`. Throws an `ArithmeticError` past a limit. */
export function findSourceRoute(
  graph: Graph,
  router: number,
  destination: number,
  limits?: RouteLimits,
): SourceRoute {
  const routes = new SourceRoutes(graph, limits);
  const partition = routes.findPartition(router, destination);
  const search = routes.search(destination, partition);
  if (search.hops[router] >= MOST_WORDS)
    throw new ArithmeticError(
      `a source route has at most ${MOST_WORDS} words, but this one crosses ${search.hops[router] + 1} routers`,
    );
  let state = [router];
  const best = search.best(state);
  return {
    words: listWords(best).map((word) => {
      const routers = state;
      state = search.after(state, word);
      return { word, ports: portsIn(word).reverse(), routers };
    }),
    paths: best.paths,
    shortestPaths: shortestPathsFrom(router, search),
    partition: partition < 0 ? null : partition,
  };
}
