/** The proof's first pass, which explores each destination and feeds the tallies. */
import { CostTally } from "./cost.js";
import { DeadlockProof, type EscapePart, escapePartOf } from "./deadlock.js";
import { Delivery } from "./delivery.js";
import { MOST_LISTING_STEPS } from "./escapes.js";
import type { Explorer } from "./explorer.js";
import { Loads } from "./loads.js";
import { Ordering } from "./ordering.js";
import type { ProofOptions } from "./proof.js";
import { Routes } from "./routes.js";
import type { Work } from "./splitting.js";

/** It takes in destinations as they are explored, or many at once as the plain `part` of another like it. */
interface Tally<Part> {
  add(): void;
  part(): Part;
  merge(part: Part): void;
}

/** What must be taken one destination at a time: examples, escape channels, and all that an undecided search reports. */
interface Visit {
  readonly destination: number;
  readonly states: number;
  readonly supposesOccupancy: boolean;
  /** The sources whose packets can fail to arrive. */
  readonly undelivered: readonly number[];
  readonly escapes: EscapePart;
}

interface SurveyPart {
  readonly visits: readonly Visit[];
  /** One from each tally. */
  readonly tallies: readonly unknown[];
}

export class Survey implements Work<SurveyPart> {
  readonly stage = "exploring destinations";
  readonly total: number;
  readonly delivery: Delivery;
  readonly deadlock: DeadlockProof;
  readonly routes: Routes;
  readonly loads: Loads;
  readonly cost: CostTally;
  states = 0;
  private readonly tallies: readonly Tally<unknown>[];

  constructor(
    private readonly explorer: Explorer,
    private readonly options: ProofOptions,
    private readonly ordering = new Ordering(explorer),
  ) {
    this.total = explorer.graph.terminals;
    this.delivery = new Delivery(explorer, ordering);
    const { listingSteps = MOST_LISTING_STEPS, shares, totals, packetShares } = options;
    this.deadlock = new DeadlockProof(explorer, ordering, listingSteps);
    this.routes = new Routes(explorer, ordering);
    this.loads = new Loads(explorer, ordering, shares, totals, packetShares);
    this.cost = new CostTally(explorer);
    this.tallies = [this.deadlock, this.routes, this.loads, this.cost];
  }

  *add(destinations: readonly number[]): Generator<number, void> {
    for (const destination of destinations) {
      this.take(this.visit(destination));
      this.routes.settle();
      yield destination + 1;
    }
    this.loads.endBlock();
  }

  *partOf(destinations: readonly number[]): Generator<void, SurveyPart> {
    const { supposes } = this.explorer;
    const { occupancy } = supposes;
    const fresh = new Survey(this.explorer, this.options, this.ordering);
    const visits: Visit[] = [];
    try {
      for (const destination of destinations) {
        visits.push(fresh.visit(destination));
        yield;
      }
    } finally {
      // The search may stop short of these destinations.
      supposes.occupancy = occupancy;
    }
    return { visits, tallies: fresh.tallies.map((tally) => tally.part()) };
  }

  merge({ visits, tallies }: SurveyPart): void {
    for (const visit of visits) this.take(visit);
    this.tallies.forEach((tally, at) => tally.merge(tallies[at]));
  }

  private visit(destination: number): Visit {
    const { explorer, ordering } = this;
    explorer.explore(destination);
    ordering.update();
    for (const tally of this.tallies) tally.add();
    return {
      destination,
      states: explorer.stateCount,
      supposesOccupancy: explorer.supposes.occupancy,
      undelivered: this.delivery.failingSources(),
      escapes: escapePartOf(explorer, ordering),
    };
  }

  private take({ destination, states, supposesOccupancy, undelivered, escapes }: Visit): void {
    this.explorer.supposes.occupancy ||= supposesOccupancy;
    this.delivery.take(destination, undelivered);
    this.deadlock.take(destination, escapes);
    this.states += states;
  }
}
