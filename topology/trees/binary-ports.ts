/** The ports and facts that networks of binary trees have in common. */
import type { Fact } from "../../isa/index.js";
import type { Blueprint } from "../definition.js";
import { fixedFact, routerFact } from "../facts.js";
import { nodeLevelFact } from "./levels.js";

export const PARENT = 0;
/** Between neighbouring leaves in a picture. */
export const LEAF_SPACING = 0.7;

/** A port's name in firmware, and where it leads. */
export type NamedPort = readonly [name: string, leadsTo: string];

interface TreePorts extends Pick<Blueprint, "facts" | "ports"> {
  /** The left child's port. The right child's is the next. */
  readonly left: number;
  readonly local: number;
}

/** Port 0 is the parent's. The `others` come next, then the two children's, and last the terminal's. */
export function treePorts(others: readonly NamedPort[], parent = "the parent"): TreePorts {
  const named: NamedPort[] = [
    ["parent", parent],
    ...others,
    ["left", "the left child"],
    ["right", "the right child"],
  ];
  const local = named.length;
  return {
    left: local - 2,
    local,
    facts: named.map(([name, leadsTo], port) => fixedFact(name, `The port to ${leadsTo}`, port)),
    ports: named.map(([name, leadsTo], port) => [port, `${leadsTo} (${name})`]),
  };
}

/** `level` and `level_of(node)`. */
export function levelFacts(routers: number, leaves: string, of: (node: number) => number): Fact[] {
  return [
    routerFact("level", `This router's level, from 0 at a root to ${leaves} at a leaf`, of),
    nodeLevelFact(routers, of),
  ];
}
