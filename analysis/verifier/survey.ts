/** The proof's first pass, which explores each destination and feeds the tallies. */
import { DeadlockProof, type EscapePart, collectEscapePart } from "./deadlock/deadlock.js";
import { MOST_LISTING_STEPS } from "./deadlock/escapes.js";
import { Delivery } from "./delivery.js";
import { CostTally } from "./metrics/cost.js";
import { Loads } from "./metrics/loads.js";
import { Routes } from "./metrics/routes.js";
import type { ParallelTask } from "./parallel.js";
import type { ProofOptions } from "./proof.js";
import type { Explorer } from "./states/explorer.js";
import { Ordering } from "./states/ordering.js";

/** A tally adds destinations as they are explored, or merges the `part` of another tally. */
interface Tally<Part> {
  add(): void;
  part(): Part;
  merge(part: Part): void;
}

/** What must be taken one destination at a time: examples, escape channels, and all that an undecided search reports. */
interface Findings {
  readonly destination: number;
  readonly states: number;
  readonly supposesOccupancy: boolean;
  /** The sources whose packets can fail to arrive. */
  readonly undelivered: readonly number[];
  readonly escapes: EscapePart;
}

interface SurveyPart {
  readonly visits: readonly Findings[];
  /** One from each tally. */
  readonly tallies: readonly unknown[];
}

export class Survey implements ParallelTask<SurveyPart> {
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

  *computePart(destinations: readonly number[]): Generator<void, SurveyPart> {
    const { supposes } = this.explorer;
    const { occupancy } = supposes;
    const fresh = new Survey(this.explorer, this.options, this.ordering);
    const visits: Findings[] = [];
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

  private visit(destination: number): Findings {
    const { explorer, ordering } = this;
    explorer.explore(destination);
    ordering.update();
    for (const tally of this.tallies) tally.add();
    return {
      destination,
      states: explorer.stateCount,
      supposesOccupancy: explorer.supposes.occupancy,
      undelivered: this.delivery.failingSources(),
      escapes: collectEscapePart(explorer, ordering),
    };
  }

  private take({ destination, states, supposesOccupancy, undelivered, escapes }: Findings): void {
    this.explorer.supposes.occupancy ||= supposesOccupancy;
    this.delivery.take(destination, undelivered);
    this.deadlock.take(destination, escapes);
    this.states += states;
  }
}
