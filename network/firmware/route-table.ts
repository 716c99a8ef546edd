/** The source routes that a network's terminals hold. They go round the faults that have happened so far. */
import { type Fact, type Image, termsOf } from "../../isa/index.js";
import type { Arena } from "../../support/index.js";
import { ROUTE_WORD, type Topology, partitionsOf, routeWordFact } from "../../topology/index.js";
import type { Outages } from "../faults/outages.js";

export function readsRoutes({ headers }: Image): boolean {
  return headers.some(({ value }) =>
    termsOf(value).some(({ kind, name }) => kind === "fact" && name === ROUTE_WORD),
  );
}

export class RouteTable {
  private readonly fact: Fact;
  /** Routes are too large for a snapshot, so it holds only a number for the faults that they were found for. */
  private readonly current: { version: number };
  private versions = 0;

  constructor(
    arena: Arena,
    topology: Topology,
    outages: Outages | undefined,
    partitions: string | number | undefined,
  ) {
    this.current = arena.keep({ version: 0 });
    this.fact = routeWordFact(topology, {
      failed: outages?.outputs,
      partitions: partitionsOf(partitions, topology),
      version: () => this.current.version,
    });
  }

  factsFrom(facts: ReadonlyMap<string, Fact>): ReadonlyMap<string, Fact> {
    return new Map([...facts, [ROUTE_WORD, this.fact]]);
  }

  /** For when the faults have changed. */
  forget(): void {
    this.current.version = ++this.versions;
  }
}
