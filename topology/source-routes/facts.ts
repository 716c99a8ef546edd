/** The names by which a `.header` takes a source route. It is data for the firmware, which still decides. */
import { ArithmeticError, type Fact, within } from "../../isa/index.js";
import { counted } from "../../support/index.js";
import type { Blueprint } from "../definition.js";
import { fixedFact } from "../facts.js";
import type { Graph } from "../graph.js";
import { type RouteLimits, SourceRoutes, checkRoutable, longestRoute } from "./routes.js";

export const ROUTE_WORD = "route_word";

/** What the routes must keep to. They are found again whenever `version` gives another number. */
export interface ChangingLimits extends RouteLimits {
  version(): number;
}

/** The parts of a `Topology` that routes need. Its `graph` is built on first use. */
interface Routable extends Pick<Blueprint, "routers" | "terminals"> {
  readonly blueprint: Blueprint;
  readonly graph: Graph;
}

function routableGraph(topology: Routable): Graph {
  checkRoutable(topology.routers, topology.terminals, topology.blueprint.portsPerRouter);
  return topology.graph;
}

/**
 * Where faults leave no route that fits, the route is the one that there was without them. The packet
 * is then dropped at the fault, as under any other program.
 */
export function routeWordFact(topology: Routable, limits?: ChangingLimits): Fact {
  let [routes, unbroken]: (SourceRoutes | undefined)[] = [];
  let latest = { version: NaN, router: -1, dest: -1, room: 0, words: [0] };
  const find = (router: number, dest: number, room: number): number[] => {
    routes ??= new SourceRoutes(routableGraph(topology), limits);
    let words = routes.words(router, dest);
    if (limits?.failed && (words.length === 0 || words.length > room)) {
      unbroken ??= new SourceRoutes(topology.graph, { partitions: limits.partitions });
      words = unbroken.words(router, dest);
    }
    if (words.length > 0 && words.length <= room) return words;
    const where = routes.findPartition(router, dest) < 0 ? "" : " within their partition";
    const route = `from router ${router} to terminal ${dest}${where}`;
    throw new ArithmeticError(
      words.length === 0
        ? `there is no path ${route}`
        : `the route ${route} has ${counted(words.length, "word")}, but there is room for ${room}`,
    );
  };
  return {
    name: ROUTE_WORD,
    time: "packet",
    parameters: ["hop", "room"],
    meaning:
      "A mask of the ports for one hop of the packet's most adaptive source route of up to room words; 0 past its end",
    value({ router, dest }, hop, room) {
      const version = limits?.version() ?? 0;
      if (version !== latest.version) routes = undefined;
      if (!routes || router !== latest.router || dest !== latest.dest || room !== latest.room) {
        within(`the destination of ${ROUTE_WORD}`, dest, 0, topology.terminals - 1);
        latest = { ...latest, version, router: -1 };
        latest = { version, router, dest, room, words: find(router, dest, room) };
      }
      return latest.words.at(within(`the hop of ${ROUTE_WORD}`, hop, 0)) ?? 0;
    },
  };
}

export function sourceRouteFacts(topology: Routable): Fact[] {
  let longest: number | undefined;
  const facts: Fact[] = [
    fixedFact(
      "route_bits",
      "Bits in a source route's word: the most ports that a router has",
      topology.blueprint.portsPerRouter,
    ),
    {
      name: "route_words",
      time: "assembly",
      isCostly: true,
      meaning: "Words in the longest source route, when nothing has failed",
      value: () => (longest ??= longestRoute(routableGraph(topology))),
    },
    routeWordFact(topology),
  ];
  return facts.map((fact) => ({ ...fact, givesWay: true }));
}
