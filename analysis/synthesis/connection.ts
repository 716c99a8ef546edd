/** Whether every terminal can reach every other, and what to say if not. */
import { InputError, grouped, quote } from "../../support/index.js";
import type { Arcs } from "./arcs.js";

/** Each router's name, where a user gave them. */
export type Names = readonly string[] | undefined;

const MOST_SHOWN = 8;

export function routerLabel(router: number, names: Names): string {
  return names ? `${router} (${quote(names[router])})` : String(router);
}

function listFirstFew(items: readonly string[], separator: string): string {
  const rest = items.length - MOST_SHOWN;
  const more = rest > 0 ? [`and ${grouped(rest)} more`] : [];
  return [...items.slice(0, MOST_SHOWN), ...more].join(separator);
}

/** A piece with no terminal needs no routes, and does not count. */
export function checkConnected(arcs: Arcs, names: Names): void {
  const { sources, destinations } = arcs;
  if (sources.length === 0 || destinations.length === 0)
    throw new InputError("no terminal is joined to a router, so there is nothing to route");
  const pieces: number[][] = [];
  const seen = new Set<number>();
  for (const router of [...sources, ...destinations.flatMap(({ exits }) => [...exits.keys()])]) {
    if (seen.has(router)) continue;
    pieces.push([...arcs.search([router], arcs.around).keys()].sort((a, b) => a - b));
    for (const member of pieces[pieces.length - 1]) seen.add(member);
  }
  const shown = (router: number): string => (names ? quote(names[router]) : String(router));
  if (pieces.length > 1) {
    const lists = pieces.map((piece) => `{${listFirstFew(piece.map(shown), ", ")}}`);
    throw new InputError(
      `the network is not connected: its routers are in ${grouped(pieces.length)} pieces, ${listFirstFew(lists, " ")}; join them with links`,
    );
  }
  if (isStronglyConnected(arcs)) return;
  const tried = new Set<string>();
  for (const { terminal, exits } of destinations) {
    if (tried.size === tried.add([...exits.keys()].join()).size) continue;
    const reaching = arcs.search(exits.keys(), arcs.behind);
    const stranded = sources.filter((router) => !reaching.has(router));
    if (stranded.length === 0) continue;
    throw new InputError(
      `the network is not connected both ways: no path of its one-way channels leads to terminal ${terminal}, at router ${shown([...exits.keys()][0])}, from ${stranded.length > 1 ? "routers" : "router"} ${listFirstFew(stranded.map(shown), ", ")}; add channels back, or make the links two-way`,
    );
  }
}

/** Whether a search from one terminal's router finds those of all the others. */
export function spans(arcs: Arcs, next: (router: number) => readonly number[]): boolean {
  const found = arcs.search([arcs.sources[0]], next);
  return (
    arcs.sources.every((router) => found.has(router)) &&
    arcs.destinations.every(({ exits }) => [...exits.keys()].every((router) => found.has(router)))
  );
}

export function isStronglyConnected(arcs: Arcs): boolean {
  return spans(arcs, arcs.ahead) && spans(arcs, arcs.behind);
}
