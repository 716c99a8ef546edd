/** Sets of routers. A source route between two terminals of one set stays within it. */
import { InputError, consecutive, inField, quote } from "../../support/index.js";
import { type Graph, NO_PEER, terminalPeer } from "../graph.js";

const FORM = "write routers and ranges, with / between partitions, as in 0,1,4-5/2,3,6-7";

function routersIn(item: string, routers: number, names: readonly string[] = []): number[] {
  const [, from, to = from] = /^(\d+)(?:\s*[-–]\s*(\d+))?$/.exec(item) ?? [];
  if (!from && names.includes(item)) return [names.indexOf(item)];
  const [first, last] = [Number(from), Number(to)];
  if (!(first <= last)) throw new InputError(`found ${quote(item)}; ${FORM}`);
  if (last >= routers)
    throw new InputError(`there is no router ${to}; the routers are 0–${routers - 1}`);
  return consecutive(first, last - first + 1);
}

export class Partitions {
  private readonly members: Set<number>[];
  /** The terminals that each partition can deliver to. */
  private readonly terminals: Set<number>[];

  /** Partitions may overlap, and need not cover the network. Throws an `InputError` for bad text. */
  constructor(text: string, graph: Graph, routerNames?: readonly string[]) {
    const parse = (part: string): number[] =>
      part.split(",").flatMap((item) => routersIn(item.trim(), graph.routers, routerNames));
    this.members = text.split("/").map((part) => new Set(parse(part)));
    this.terminals = this.members.map((routers) => {
      const exits = graph.outputPeer.filter(
        (peer, output) => peer < NO_PEER && routers.has(graph.outputRouter[output]),
      );
      return new Set(exits.map(terminalPeer));
    });
  }

  has(partition: number, router: number): boolean {
    return this.members[partition].has(router);
  }

  /** The first partition that has both the router and the terminal, or −1. */
  shared(router: number, terminal: number): number {
    return this.members.findIndex(
      (routers, at) => routers.has(router) && this.terminals[at].has(terminal),
    );
  }
}

/** Parses an experiment's `partitions`, in which one router alone may be a number. */
export function parsePartitions(
  written: string | number | undefined,
  { graph, routerNames }: { readonly graph: Graph; readonly routerNames?: readonly string[] },
): Partitions | undefined {
  if (written === undefined) return undefined;
  return inField(["partitions"], () => new Partitions(String(written), graph, routerNames));
}
