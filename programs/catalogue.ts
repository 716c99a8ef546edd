import { SOURCES } from "./sources.generated.js";

export interface BundledProgram {
  readonly name: string;
  /** Within this folder. */
  readonly file: string;
  /** Empty for a program that runs on a lone handler. */
  readonly topologies: readonly string[];
  readonly summary: string;
  readonly source: string;
}

/** The first program listed for a topology is its default. */
// prettier-ignore
const ROWS: readonly (readonly [name: string, file: string, topologies: string[], summary: string])[] = [
  ["mesh", "cubes/mesh.rasm", ["mesh"], "Dimension order, lowest first: X, then Y"],
  ["mesh-yx", "cubes/mesh-yx.rasm", ["mesh"], "Dimension order, highest first: Y, then X"],
  ["mesh-west-first", "adaptive/mesh-west-first.rasm", ["mesh"], "Turn model: west first, then adaptive"],
  ["mesh-north-last", "adaptive/mesh-north-last.rasm", ["mesh"], "Turn model: adaptive, then north last"],
  ["mesh-negative-first", "adaptive/mesh-negative-first.rasm", ["mesh"], "Turn model: every step down before any step up"],
  ["mesh-odd-even", "adaptive/mesh-odd-even.rasm", ["mesh"], "Turns forbidden by the column's parity"],
  ["mesh-o1turn", "random/mesh-o1turn.rasm", ["mesh"], "X first or Y first at random, each in its own class"],
  ["mesh-romm", "random/mesh-romm.rasm", ["mesh"], "By way of a random router on a shortest path"],
  ["mesh-valiant", "random/mesh-valiant.rasm", ["mesh"], "By way of a random router anywhere"],
  ["mesh-adaptive", "adaptive/mesh-adaptive.rasm", ["mesh"], "Fully adaptive and minimal, with an escape class"],
  ["mesh-congestion", "adaptive/mesh-congestion.rasm", ["mesh"], "Reads OCC, and takes the emptier port; with an escape class"],
  ["ring", "others/ring.rasm", ["ring"], "The shorter way round, with a dateline"],
  ["torus", "cubes/torus.rasm", ["torus", "ring"], "Dimension order, the shorter way round, with datelines"],
  ["torus-valiant", "random/torus-valiant.rasm", ["torus", "ring"], "By way of a random router, in four classes"],
  ["torus-adaptive", "adaptive/torus-adaptive.rasm", ["torus", "ring"], "Fully adaptive and minimal, with two escape classes"],
  ["hypercube", "cubes/hypercube.rasm", ["hypercube"], "Clear the routing tag's leading one"],
  ["ring-no-dateline", "broken/ring-no-dateline.rasm", ["ring"], "Broken: a cycle round the ring"],
  ["ring-narrow-header", "broken/ring-narrow-header.rasm", ["ring"], "Broken: the header is too narrow for the address"],
  ["mesh-off-the-edge", "broken/mesh-off-the-edge.rasm", ["mesh"], "Broken: two ports are mixed up"],
  ["mesh-livelock", "broken/mesh-livelock.rasm", ["mesh"], "Broken: detours without end"],
  ["mesh-no-escape", "broken/mesh-no-escape.rasm", ["mesh"], "Broken: fully adaptive, with no escape class"],
  ["mesh-missing-escape", "broken/mesh-missing-escape.rasm", ["mesh"], "Broken: the escape class is not always offered"],
  ["mesh-shared-class", "broken/mesh-shared-class.rasm", ["mesh"], "Broken: X first and Y first share one class"],
  ["ring-forgotten-dateline", "broken/ring-forgotten-dateline.rasm", ["ring"], "Broken: an adaptive hop forgets the dateline"],
  ["figure-8", "paper/figure-8.rasm", [], "The paper's hypercube program, for exec"],
  ["figure-9", "paper/figure-9.rasm", ["mesh"], "The paper's MSG: the local processor does part of the routing"],
  ["figure-11", "paper/figure-11.rasm", [], "The paper's interval labelling, for exec"],
];

export const PROGRAMS: readonly BundledProgram[] = ROWS.map(
  ([name, file, topologies, summary]) => ({
    name,
    file,
    topologies,
    summary,
    source: SOURCES[file],
  }),
);

export function programsFor(topology: string): BundledProgram[] {
  return PROGRAMS.filter(({ topologies }) => topologies.includes(topology));
}
