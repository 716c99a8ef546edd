/** What trees of several kinds share: routers numbered level by level from the root, and their facts. */
import type { Fact } from "../../isa/index.js";
import { MOST_DIMENSIONS } from "../definition.js";
import { functionFact, routerFact } from "../facts.js";

export class Levels {
  /** The first router of each level, and then the count of routers. */
  private readonly starts = [0];

  constructor(
    count: number,
    readonly sizeOf: (level: number) => number,
  ) {
    for (let level = 0; level < Math.min(count, MOST_DIMENSIONS); level++)
      this.starts.push(this.starts[level] + sizeOf(level));
  }

  get routers(): number {
    return this.starts[this.starts.length - 1];
  }

  routerAt(level: number, position: number): number {
    return this.starts[level] + position;
  }

  locate(router: number): [level: number, position: number] {
    let level = 0;
    while (router >= this.starts[level + 1]) level++;
    return [level, router - this.starts[level]];
  }

  /** `level`, and `level_of(node)` for a tree with a terminal at every router. */
  facts(): Fact[] {
    const levelOf = (node: number): number => this.locate(node)[0];
    return [levelFact(levelOf), nodeLevelFact(this.routers, levelOf)];
  }
}

export function nodeLevelFact(routers: number, levelOf: (node: number) => number): Fact {
  return functionFact("level_of", { node: routers }, "The level of a router or terminal", levelOf);
}

export function levelFact(levelOf: (router: number) => number): Fact {
  return routerFact("level", "This router's level, from 0 at the root", levelOf);
}

/**
 * The bounds of the terminals below a router, in a tree whose terminals are all at the bottom. Each
 * level divides them into blocks of one size, and `blockOf` gives a router's.
 */
export function belowFacts(
  blockOf: (router: number) => readonly [block: number, size: number],
  what = "this router",
): Fact[] {
  const first = (router: number): number => blockOf(router)[0] * blockOf(router)[1];
  const last = (router: number): number => first(router) + blockOf(router)[1] - 1;
  return [
    routerFact("first_below", `The lowest-numbered terminal below ${what}`, first),
    routerFact("last_below", `The highest-numbered terminal below ${what}`, last),
  ];
}
