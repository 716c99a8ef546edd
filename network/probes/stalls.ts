/** Why flits wait on the slotted core, by router and by stage. The four states are Conte's MOVE, BUSY, CONT and BC. */
import { emptySite } from "../../isa/index.js";
import { Stall } from "../../router/index.js";
import type { Arena } from "../../support/index.js";
import type { Topology } from "../../topology/index.js";
import { shortened } from "./terminals.js";

/** The four shares are of the cycles in which a flit was ready at the front of a queue. Where none was, all are 0. */
export interface StallFigures {
  /** That left the queues. */
  readonly flits: number;
  /** Mean cycles from a flit's reaching a queue, or the latch before it, to its crossing the router. */
  readonly latency: number;
  readonly move: number;
  /** Its output had no room beyond. */
  readonly busy: number;
  /** Another input had the turn. */
  readonly contention: number;
  readonly both: number;
}

/** In the whole network. */
export interface Stalls extends StallFigures {
  /** Where the topology has the name `stage`: by its value. */
  readonly byStage?: readonly StallFigures[];
  readonly byRouter: readonly StallFigures[];
}

function figuresOf(rows: readonly Float64Array[]): StallFigures {
  const total = (field: Stall): number => rows.reduce((sum, row) => sum + row[field], 0);
  const flits = total(Stall.Move);
  const cycles = flits + total(Stall.Busy) + total(Stall.Contention) + total(Stall.Both);
  const share = (field: Stall): number => shortened(total(field) / Math.max(1, cycles));
  return {
    flits,
    latency: shortened(total(Stall.Queued) / Math.max(1, flits)),
    move: share(Stall.Move),
    busy: share(Stall.Busy),
    contention: share(Stall.Contention),
    both: share(Stall.Both),
  };
}

export class StallProbe {
  /** The core's counts at the window's end. */
  private readonly final: Float64Array;
  private readonly state: { hasEnded: boolean };

  constructor(
    arena: Arena,
    private readonly counts: Float64Array,
    private readonly topology: Topology,
  ) {
    this.final = arena.floats(counts.length);
    this.state = arena.keep({ hasEnded: false });
  }

  restart(): void {
    this.counts.fill(0);
  }

  end(): void {
    this.final.set(this.counts);
    this.state.hasEnded = true;
  }

  read(): Stalls {
    const counts = this.state.hasEnded ? this.final : this.counts;
    const rows = Array.from({ length: this.topology.routers }, (_, router) =>
      counts.subarray(router * Stall.Count, (router + 1) * Stall.Count),
    );
    const stage = this.topology.facts.get("stage");
    const stages: (Float64Array[] | undefined)[] = [];
    rows.forEach((row, router) => {
      if (stage) (stages[stage.value({ ...emptySite(), router })] ??= []).push(row);
    });
    return {
      ...figuresOf(rows),
      ...(stage && { byStage: Array.from(stages, (each) => figuresOf(each ?? [])) }),
      byRouter: rows.map((row) => figuresOf([row])),
    };
  }
}
