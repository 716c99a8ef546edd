/**
 * A layered network, as in Liu, Lombardi, Park and Choi, "Testing Layered Interconnection Networks". Its nodes are
 * wires, called nets, and its edges are on/off switches. A switch may skip layers: their theorems need only
 * that there is no loop, and that each inner net has as many switches in as out.
 */
import { InputError, checkLimit, counted, largestOf, quote } from "../../../support/index.js";

export type NetPair = readonly [number, number];
/** Nets, from an input to an output. */
export type Path = readonly number[];
/** Paths that share no net. */
export type Configuration = readonly Path[];

export const MOST_SWITCHES = 2 ** 18;

export class LayeredNetwork {
  readonly nets: readonly number[];
  /** For each net, those that its switches lead to, and come from. */
  readonly next: readonly number[][];
  readonly previous: readonly number[][];
  /** The most switches between an input and each net. */
  readonly layer: Int32Array;
  readonly layers: readonly number[][];
  /** The most switches on one side of a net. */
  readonly degree: number;

  constructor(
    readonly names: readonly string[],
    readonly switches: readonly NetPair[],
  ) {
    checkLimit(switches.length, MOST_SWITCHES, "switches to test");
    this.nets = [...names.keys()];
    this.next = names.map(() => []);
    this.previous = names.map(() => []);
    for (const [from, to] of switches) {
      this.next[from].push(to);
      this.previous[to].push(from);
    }
    this.layers = this.peel();
    this.layer = new Int32Array(names.length);
    this.layers.forEach((nets, at) => nets.forEach((net) => (this.layer[net] = at)));
    for (const net of this.nets) this.checkNet(net);
    this.degree = largestOf(this.nets, (net) => this.degreeOf(net));
  }

  isInput(net: number): boolean {
    return this.previous[net].length === 0;
  }

  isOutput(net: number): boolean {
    return this.next[net].length === 0;
  }

  degreeOf(net: number): number {
    return Math.max(this.previous[net].length, this.next[net].length);
  }

  private peel(): number[][] {
    const waiting = this.previous.map(({ length }) => length);
    const layers: number[][] = [];
    for (let nets = this.nets.filter((net) => this.isInput(net)); nets.length > 0;) {
      layers.push(nets.sort((one, other) => one - other));
      nets = nets.flatMap((net) => this.next[net].filter((to) => --waiting[to] === 0));
    }
    let net = waiting.findIndex(Boolean);
    if (net < 0) return layers;
    for (const seen = new Set<number>(); seen.size < seen.add(net).size;)
      net = this.previous[net].find((from) => waiting[from] > 0) ?? net;
    throw new InputError(
      `net ${quote(this.names[net])} lies on a loop, but tests are planned only for one-way networks in stages, such as omega or benes`,
    );
  }

  private checkNet(net: number): void {
    const [into, onward] = [this.previous[net], this.next[net]];
    const name = quote(this.names[net]);
    if (this.degreeOf(net) === 0)
      throw new InputError(`net ${name} has no switch, so no test can reach it`);
    if (into.length !== onward.length && !this.isInput(net) && !this.isOutput(net))
      throw new InputError(
        `net ${name} has ${counted(into.length, "switch", "switches")} in and ${onward.length} out, but an inner net must have as many in as out`,
      );
    const seen = new Set<number>();
    const again = onward.find((to) => seen.size === seen.add(to).size);
    if (again !== undefined)
      throw new InputError(
        `the switch from ${name} to ${quote(this.names[again])} is given twice; give it once`,
      );
  }
}

/** The other ends of each net's pairs. */
export function listPartners({ nets }: LayeredNetwork, pairs: readonly NetPair[]): number[][] {
  const partners = nets.map((): number[] => []);
  for (const [one, other] of pairs) {
    partners[one].push(other);
    partners[other].push(one);
  }
  return partners;
}

/** The path that each net in use is on. */
export function pathsByNet(paths: Configuration): Map<number, number> {
  return new Map(paths.flatMap((path, at) => path.map((net) => [net, at] as const)));
}
