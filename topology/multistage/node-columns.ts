/**
 * Networks with a row of routers for each terminal. Terminal `t` sends into row `t` of stage 0, and
 * receives from row `t` of stage n, which only delivers. It uses port 0 at both.
 */
import type { Blueprint } from "../definition.js";
import { equalRadices } from "../digits.js";
import type { GraphBuilder } from "../graph.js";
import { Frame } from "./frame.js";
import { columnLayout } from "./layouts.js";

export interface Hop {
  readonly output: number;
  /** The row that it reaches in the next stage. */
  readonly row: number;
  readonly input: number;
}

export interface NodeColumns extends Pick<Blueprint, "portsPerRouter" | "ports"> {
  /** There are k^n terminals. */
  readonly k: number;
  readonly n: number;
  /** The channels that leave a router of any stage but the last. */
  readonly hops: (stage: number, row: number) => Hop[];
  /** Names for firmware, besides those of every multistage network. */
  readonly facts?: (frame: Frame) => Blueprint["facts"];
}

export function nodeColumns({ k, n, portsPerRouter, ports, hops, facts }: NodeColumns): Blueprint {
  const frame = new Frame(n + 1, k ** n);
  const wireRow = (graph: GraphBuilder, row: number): void => {
    graph.inject(row, [frame.routerAt(0, row), 0]);
    for (let stage = 0; stage < n; stage++) {
      const router = frame.routerAt(stage, row);
      for (const hop of hops(stage, row))
        graph.channel([router, hop.output], [frame.routerAt(stage + 1, hop.row), hop.input]);
    }
    graph.eject(row, [frame.routerAt(n, row), 0]);
  };
  return {
    routers: frame.routers,
    terminals: frame.rows,
    portsPerRouter,
    radices: equalRadices(k, n),
    facts: [...frame.facts(), ...(facts?.(frame) ?? [])],
    ports: [...ports, [`0 in stage ${n}`, "the terminal (local)"]],
    layout: columnLayout(frame),
    wire(graph) {
      for (let row = 0; row < frame.rows; row++) wireRow(graph, row);
    },
  };
}
