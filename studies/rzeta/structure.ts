/** The checks that need no clock: wiring, the paper's examples, and Theorem 3. */
import { upTo } from "../../support/index.js";
import { type Graph, createTopology, peerOfPort } from "../../topology/index.js";
import { countPaths, listPermutations } from "../routes.js";
import { type Findings, byReference, check, claim, exact, inPaper } from "../study.js";
import { Zeta, backwardTag, passesByTheorem, reversed, rzetaOf } from "./zeta.js";

/** Of 8 to 64 terminals. */
export const SMALL_SIZES = [3, 4, 5, 6];

/** For 8 terminals, by stage: the rows that each router's four ports lead to. */
const WIRING = [
  "0147 1045 1254 2156 2365 3267 3076 0374",
  "0123 1023 1032 0132 4567 5467 5476 4576",
  "0011 0011 2233 2233 4455 4455 6677 6677",
];
const [REGULAR, ALTERNATE] = [
  [0, 2],
  [1, 3],
];

const nextOf = (graph: Graph, router: number, port: number): number =>
  graph.inputRouter[peerOfPort(graph, router, port)];

/** The links of one kind that leave a stage, each as its two routers. */
function linksFrom(graph: Graph, stage: number, ports: readonly number[]): number[][] {
  return upTo(graph.terminals)
    .map((row) => stage * graph.terminals + row)
    .flatMap((router) => ports.map((port) => [router, nextOf(graph, router, port)]));
}

/** Where each router has two of the links, each of their connected pieces is a cycle. */
function countPieces(links: readonly number[][]): number {
  const joined = new Map<number, number>();
  const rootOf = (router: number): number =>
    joined.has(router) ? rootOf(joined.get(router) ?? 0) : router;
  for (const [from, to] of links)
    if (rootOf(from) !== rootOf(to)) joined.set(rootOf(from), rootOf(to));
  return new Set(links.flat().map(rootOf)).size;
}

export function* wiringChecks(): Findings {
  const graphs = SMALL_SIZES.map((n) => createTopology(rzetaOf(n)).graph);
  const holdsOfLinks = (test: (links: number[][], stage: number) => boolean): boolean =>
    graphs.every((graph, at) =>
      upTo(SMALL_SIZES[at]).every((stage) =>
        [REGULAR, ALTERNATE].every((ports) => test(linksFrom(graph, stage, ports), stage)),
      ),
    );
  const rowsFrom = (router: number): string =>
    upTo(4)
      .map((port) => nextOf(graphs[0], router, port) % 8)
      .join("");
  const origin = inPaper("the paper's text");
  yield claim(
    "N = 8 to 64: each pair has N paths",
    graphs.every((graph) =>
      upTo(graph.terminals).every((source) =>
        countPaths(graph, source).every((paths) => paths === graph.terminals),
      ),
    ),
    origin,
  );
  yield claim(
    "Switches past stage 0 have 2 regular and 2 alternate inputs",
    holdsOfLinks((links) =>
      links.every(([, to]) => links.filter(([, other]) => other === to).length === 2),
    ),
    origin,
  );
  yield claim(
    "Each kind of link forms 2^i cycles after stage i",
    holdsOfLinks((links, stage) => countPieces(links) === 2 ** stage),
    origin,
  );
  yield check("N = 8: switches that are wired as listed", {
    expected: 24,
    measured: WIRING.flatMap((stage) => stage.split(" ")).filter(
      (rows, router) => rows === rowsFrom(router),
    ).length,
    origin: byReference("reference enumeration"),
  });
}

/** As the firmware's route shows it, in binary. */
function formatTag({ routes }: Zeta, source: number, destination: number): string {
  const [, ...inports] = routes[source][destination].inports;
  return inports.reduce((bits, inport) => `${inport >> 1}${bits}`, "");
}

/** The connections whose first link in common with this one leaves `stage`. */
function findRivals(
  { routes }: Zeta,
  source: number,
  destination: number,
  stage: number,
): string[] {
  const own = routes[source][destination].outputs;
  return routes.flatMap((row, from) =>
    row.flatMap(({ outputs }, to) =>
      from !== source && outputs.findIndex((output, at) => output === own[at]) === stage
        ? `${from}:${to}`
        : [],
    ),
  );
}

export function* exampleChecks(): Findings {
  const [sixteen, thirtyTwo] = [new Zeta(4), new Zeta(5)];
  const origin = inPaper("the paper's examples");
  const hasTag = (zeta: Zeta, source: number, destination: number, tag: string): boolean =>
    formatTag(zeta, source, destination) === tag &&
    backwardTag(tag.length, source, destination) === parseInt(tag, 2);
  const span = ([first, last]: number[]): number[] => upTo(last + 1).slice(first);
  const conflicts = [
    { stage: 1, sources: [30, 30], destinations: [8, 15] },
    { stage: 2, sources: [27, 28], destinations: [12, 15] },
    { stage: 3, sources: [23, 26], destinations: [12, 13] },
  ];
  yield claim(
    "N = 16: just sources 6 to 9 reach switch 10 of stage 2",
    upTo(16)
      .filter((source) => sixteen.routes[source].some(({ rows }) => rows[2] === 10))
      .join() === "6,7,8,9",
    origin,
  );
  yield claim("N = 16: 1 to 7 has B = 0010", hasTag(sixteen, 1, 7, "0010"), origin);
  yield claim(
    "N = 16: 1 to 7 goes by switches 1, 1, 4, 6, 7",
    sixteen.routes[1][7].rows.join() === "1,1,4,6,7",
    byReference("reference enumeration"),
  );
  yield claim("N = 32: 29 to 12 has B = 10110", hasTag(thirtyTwo, 29, 12, "10110"), origin);
  for (const { stage, sources, destinations } of conflicts)
    yield claim(
      `In stage ${stage} it meets just ${[...new Set(sources)].join("-")} going to ${destinations.join("-")}`,
      findRivals(thirtyTwo, 29, 12, stage).join() ===
        span(sources)
          .flatMap((from) => span(destinations).map((to) => `${from}:${to}`))
          .join(),
      origin,
    );
}

export function* theoremChecks(): Findings {
  const eight = new Zeta(3);
  let [agreeing, passing] = [0, 0];
  for (const permutation of listPermutations(upTo(8))) {
    const passes = eight.passes(permutation);
    agreeing += Number(passes === passesByTheorem(3, permutation));
    passing += Number(passes);
  }
  const verdicts = SMALL_SIZES.map((n) => {
    const [zeta, terminals] = [new Zeta(n), upTo(2 ** n)];
    const byBoth = (to: (source: number) => number): boolean[] => [
      zeta.passes(terminals.map(to)),
      passesByTheorem(n, terminals.map(to)),
    ];
    return {
      reversal: byBoth((source) => reversed(source, n)),
      shifts: terminals.flatMap((shift) => byBoth((source) => (source + shift) % 2 ** n)),
    };
  });
  const origin = byReference("reference enumeration");
  yield check("N = 8: permutations on which Theorem 3 is right", {
    expected: 40_320,
    measured: agreeing,
    origin: inPaper("Theorem 3"),
  });
  yield exact("N = 8: permutations that pass modified Zeta", 22_144, passing, origin);
  yield claim(
    "N = 8 to 64: bit reversal passes",
    verdicts.every(({ reversal }) => !reversal.includes(false)),
    origin,
  );
  yield claim(
    "N = 8 to 64: no cyclic shift passes",
    verdicts.every(({ shifts }) => !shifts.includes(true)),
    origin,
  );
}
