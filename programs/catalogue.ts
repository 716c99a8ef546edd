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
  ["ring", "others/ring.rasm", ["ring"], "The shorter way round, with a dateline"],
  ["torus", "cubes/torus.rasm", ["torus", "ring"], "Dimension order, the shorter way round, with datelines"],
  ["hypercube", "cubes/hypercube.rasm", ["hypercube"], "Clear the routing tag's leading one"],
  ["ring-no-dateline", "broken/ring-no-dateline.rasm", ["ring"], "A classic mistake: it deadlocks under load"],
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
