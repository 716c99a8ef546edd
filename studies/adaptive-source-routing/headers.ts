/** What the route generator gives for the paper's example, and on the other networks. */
import { type SourceRouteResult, sourceRoute } from "../../commands/source-route.js";
import { RouteSearch, createTopology } from "../../topology/index.js";
import type { Lab } from "../lab.js";
import {
  type Check,
  type Findings,
  type Origin,
  byReference,
  claim,
  exact,
  inPaper,
} from "../study.js";

/** The paper's example numbers its switches after the 32 terminals. */
const FIRST_SWITCH = 32;
const EXAMPLE = "11110000 11110000 10000000 01000000";
const WORKED = inPaper("the paper's worked example");

type Link = readonly [number, number];

function* stateChecks(): Findings {
  const search = new RouteSearch(createTopology("bmin:size=32").graph, 30);
  const start = [33 - FIRST_SWITCH];
  const legal = search.legal(start);
  const states = new Set<string>();
  for (let word = legal; word > 0; word = (word - 1) & legal)
    states.add(search.after(start, word).join());
  const reached = search
    .after([36 - FIRST_SWITCH, 38 - FIRST_SWITCH], 0b11110000)
    .map((router) => router + FIRST_SWITCH)
    .join(", ");
  yield exact("4 to 30: states after the first word", 15, states.size, WORKED);
  yield claim(
    `4 to 30: 11110000 leads from switches 36, 38 to ${reached}`,
    reached === "40, 42",
    WORKED,
  );
}

export function* headerFindings(lab: Lab): Findings {
  const rows: (string | number)[][] = [];
  const shown = (
    size: number,
    source: number,
    destination: number,
    dead: Link[] = [],
  ): SourceRouteResult => {
    const experiment = {
      network: `bmin:size=${size}`,
      faults: dead.map(([at, port]) => ({ router: at - FIRST_SWITCH, port })),
      traffic: { packets: [{ cycle: 0, source, destination }] },
    };
    const name = ["header", size, source, "to", destination, ...dead.flat()].join("-");
    const route = sourceRoute(lab.keep(name, experiment), source, destination);
    const links = dead.map((link) => link.join(".")).join(", ");
    rows.push([
      size,
      `${source} to ${destination}`,
      links,
      route.header,
      route.paths,
      route.shortestPaths,
    ]);
    return route;
  };
  const pair = (
    name: string,
    route: SourceRouteResult,
    switches: number,
    paths: number,
    origin: Origin,
  ): Check[] => [
    exact(`${name}: switches`, switches, route.words.length, origin),
    exact(`${name}: paths`, paths, route.paths, origin),
  ];
  const broken = (name: string, dead: Link[], shortest: number, paths: number): Check[] => {
    const route = shown(32, 4, 30, dead);
    const origin = byReference("reference calculation");
    return [
      exact(`4 to 30, ${name}: shortest paths`, shortest, route.shortestPaths, origin),
      exact(`4 to 30, ${name}: paths covered`, paths, route.paths, origin),
    ];
  };
  const example = shown(32, 4, 30);
  yield claim(`4 to 30: the header is ${example.header}`, example.header === EXAMPLE, WORKED);
  yield exact("4 to 30: paths", 16, example.paths, WORKED);
  yield* stateChecks();
  yield* broken("36.4 dead", [[36, 4]], 15, 12);
  yield* broken(
    "36.4 and 37.5 dead",
    [
      [36, 4],
      [37, 5],
    ],
    14,
    9,
  );
  yield* pair("16 terminals, 0 to 3", shown(16, 0, 3), 1, 1, inPaper("Figure 2"));
  yield* pair("16 terminals, 0 to 10", shown(16, 0, 10), 3, 4, inPaper("Figure 2"));
  yield* pair("64 terminals, 0 to 63", shown(64, 0, 63), 5, 16, inPaper("Section 3.1"));
  yield* pair(
    "128 terminals, 0 to 127",
    shown(128, 0, 127),
    6,
    64,
    byReference("reference calculation"),
  );
  yield {
    title: "Headers",
    columns: ["Terminals", "Pair", "Dead links", "Header", "Paths", "Shortest paths"],
    rows,
    notes: ["A link is a switch and a port. The paper's switch 32 is router 0."],
  };
}
