import { type Image, drawOf, listTerms } from "../../isa/index.js";
import { type Arena, RandomStreams } from "../../support/index.js";
import type { Graph } from "../../topology/index.js";

/** Where firmware's random values come from: seeded streams in a run, and each value in turn in a proof. */
export interface Randomness {
  /** For `random(n)` or `rotation(n)` in a header, by the name of its term. */
  readonly header: (source: number, bound: number, name: string) => number;
  /** For `RND`. */
  readonly draw: (input: number, bound: number) => number;
  /** After `rewind`, the draws since the mark are made again. */
  readonly mark: (input: number) => number;
  readonly rewind: (input: number, mark: number) => void;
  /** If present, occupancies are unknown, and this gives the condition of each `CMP` that depends on one. */
  readonly compare?: () => number;
}

export function seededRandomness(
  arena: Arena,
  seed: number,
  graph: Graph,
  usesRandom: boolean,
  { headers }: Image,
): Randomness {
  const draws = new RandomStreams(arena, seed, "firmware", usesRandom ? graph.inputPeer.length : 0);
  const headerDraws = new RandomStreams(arena, seed, "header", graph.terminals);
  /** For each `rotation` term, how many packets each terminal has sent. */
  const turns = new Map<string, Int32Array>();
  for (const { kind, name } of headers.flatMap(({ value }) => listTerms(value)))
    if (kind === "random" && drawOf(name) === "rotation" && !turns.has(name))
      turns.set(name, arena.ints(graph.terminals));
  return {
    header(source, bound, name) {
      const sent = turns.size > 0 ? turns.get(name) : undefined;
      return sent ? (sent[source]++ >>> 0) % bound : headerDraws.below(source, bound);
    },
    draw: (input, bound) => draws.below(input, bound),
    mark: (input) => (usesRandom ? draws.positions[input] : 0),
    rewind(input, mark) {
      if (usesRandom) draws.positions[input] = mark;
    },
  };
}
