/** Which nets lie close enough to short. */
import { type Host, PlacedError, Table, plainName } from "../../formats/index.js";
import {
  InputError,
  checkLimit,
  quote,
  suggestion,
  sumBy,
  unknownName,
} from "../../support/index.js";
import { type NetPairs, namedPairs } from "./nets.js";
import type { LayeredNetwork, NetPair } from "./planner/network.js";

const MOST_PAIRS = 2 ** 18;

function pairsWithin(groups: readonly (readonly number[])[]): NetPair[] {
  const count = sumBy(groups, ({ length }) => (length * (length - 1)) / 2);
  checkLimit(count, MOST_PAIRS, "adjacent pairs");
  return groups.flatMap((nets) =>
    nets.flatMap((one, at) => nets.slice(at + 1).map((other): NetPair => [one, other])),
  );
}

const ADJACENCIES = new Map<string, (network: LayeredNetwork) => NetPair[]>([
  [
    "neighbours",
    ({ layers }) =>
      layers.flatMap((nets) => nets.slice(1).map((net, at): NetPair => [nets[at], net])),
  ],
  ["layer", ({ layers }) => pairsWithin(layers)],
  ["all", ({ nets }) => pairsWithin([nets])],
  ["none", () => []],
]);

export const isAdjacencyFile = (adjacent: string): boolean => /[./\\]|^-$/.test(adjacent);

/** Gathers pairs by name, each once. */
class Pairs {
  readonly found = new Map<string, NetPair>();
  readonly numbers: ReadonlyMap<string, number>;

  constructor(private readonly names: readonly string[]) {
    this.numbers = new Map(names.map((name, at) => [name, at]));
  }

  add(written: readonly string[], refusal: (problem: string) => Error): void {
    const { names } = this;
    const [one, other] = written.map((name) => {
      const net = this.numbers.get(name);
      if (net !== undefined) return net;
      const examples = [0, names.length >> 1, names.length - 1].map((at) => quote(names[at]));
      throw refusal(
        `unknown net ${quote(name)}${suggestion(name, names) || "."} Nets have names such as ${examples.join(", ")}`,
      );
    });
    if (one === other) throw refusal(`net ${quote(names[one])} cannot be adjacent to itself`);
    const pair: NetPair = one < other ? [one, other] : [other, one];
    checkLimit(this.found.set(pair.join(), pair).size, MOST_PAIRS, "adjacent pairs");
  }
}

/** Under a heading, those of row numbers, distances or remarks, whose cells could be taken for nets. */
function otherColumns(heading: readonly string[]): number[] {
  const named = [...heading.keys()].filter((at) => !/^(?:|id|index|no\.?|row)$/i.test(heading[at]));
  if (named.length < 2) return [];
  const nets = named.filter((at) => /net|wire|adj|neighbo/i.test(heading[at]));
  const read = nets.length >= 2 ? nets : named.slice(0, 2);
  return [...heading.keys()].filter((at) => !read.includes(at) && (heading[at] || at < read[0]));
}

/** A row has a net, and then those adjacent to it. Rows at the top that name no net are headings. */
function readPairs(path: string, host: Host, pairs: Pairs): void {
  const table = new Table(path, host);
  const namesIn = (cell: string): string[] =>
    pairs.numbers.has(cell) ? [cell] : cell.split(/[\s,;]+/).map(plainName);
  const headings = new Set<string>();
  let unread: number[] = [];
  for (const { cells, line } of table.take()) {
    const names = cells
      .filter((_, at) => !unread.includes(at))
      .flatMap(namesIn)
      .filter(Boolean);
    if (headings.has(cells.join())) continue;
    if (
      pairs.found.size === 0 &&
      !cells.some((cell) => namesIn(cell).every((name) => pairs.numbers.has(name)))
    ) {
      if (names.length > 1 && cells.every((cell) => /\d|^$/.test(cell)))
        table.note(line, "this row names no net, and is taken for a heading");
      headings.add(cells.join());
      unread = otherColumns(cells);
      continue;
    }
    if (pairs.found.size === 0 && unread.some((at) => cells[at]))
      host.onNote?.(
        `${path}: columns not headed as nets are not read: ${unread.map((at) => at + 1).join(", ")}`,
      );
    const refusal = (problem: string): Error => new PlacedError(`${path}:${line}: ${problem}`);
    if (names.length === 1)
      throw refusal(
        `found only ${quote(names[0])}, but a row needs a net and those adjacent to it`,
      );
    for (const other of names.slice(1)) pairs.add([names[0], other], refusal);
  }
  if (pairs.found.size === 0)
    throw new PlacedError(
      `${path}: no row names two nets; write a pair on each line, as in ${[...pairs.numbers.keys()].slice(0, 2).join()}`,
    );
}

export function adjacentNets(
  network: LayeredNetwork,
  adjacent: NetPairs | string,
  host: Host,
): NetPair[] {
  const pairs = new Pairs(network.names);
  if (typeof adjacent !== "string")
    for (const { names, field } of namedPairs(adjacent, "adjacent"))
      pairs.add(names, (problem) => new InputError(problem, field));
  else if (isAdjacencyFile(adjacent)) readPairs(adjacent, host, pairs);
  else {
    const named = ADJACENCIES.get(adjacent.replace("neighbors", "neighbours"));
    if (named) return named(network);
    throw new InputError(
      `${unknownName("adjacency", adjacent, [...ADJACENCIES.keys()])}, or a file's path`,
    );
  }
  return [...pairs.found.values()];
}
