/** What a topology's module provides. It has no routing function: firmware does the routing. */
import type { Fact } from "../isa/index.js";
import type { GraphBuilder } from "./graph.js";
import type { Layout } from "./layouts.js";

export type TopologyParams = Readonly<Record<string, number>>;

export interface Parameter {
  readonly name: string;
  readonly meaning: string;
  readonly least: number;
  readonly default: number;
}

/** A network of one size. Making a blueprint is quick at any size, since limits are checked on it. */
export interface Blueprint {
  readonly routers: number;
  readonly terminals: number;
  /** The most ports that any router has, in one direction. */
  readonly portsPerRouter: number;
  /** Names for firmware, besides the parameters and those that every graph has. */
  readonly facts: readonly Fact[];
  /** Each port's number or range, and where it leads. */
  readonly ports: readonly (readonly [string, string])[];
  /** The radix of each digit of a terminal's number, for traffic that works digit by digit. */
  readonly radices?: readonly number[];
  readonly layout: Layout;
  wire(graph: GraphBuilder): void;
}

export interface TopologyDefinition {
  readonly id: string;
  readonly family: string;
  readonly summary: string;
  readonly parameters: readonly Parameter[];
  /** Optional parameters `k0`, `k1` and so on, which replace `k` in single dimensions below `n`. */
  readonly mixedRadix?: boolean;
  blueprint(params: TopologyParams): Blueprint;
}
