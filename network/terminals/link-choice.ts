/** A terminal that has several links sends each packet by one at random, of those that lead to a working router. */
import { type Arena, IntList, RandomStreams } from "../../support/index.js";
import type { Graph } from "../../topology/index.js";
import type { Outages } from "../faults/outages.js";

export class LinkChoice {
  private readonly chosen: Int32Array;
  /** The terminals that have chosen another link in this cycle, which may be asleep. */
  private readonly changed: IntList;
  private readonly draws: RandomStreams;

  constructor(
    arena: Arena,
    private readonly graph: Graph,
    seed: number,
    private readonly outages: Outages | undefined,
  ) {
    this.chosen = arena.ints(graph.terminals);
    this.changed = arena.keep(new IntList());
    this.draws = new RandomStreams(arena, seed, "link", graph.terminals);
    for (let terminal = 0; terminal < graph.terminals; terminal++)
      this.chosen[terminal] = this.draw(terminal);
  }

  get isIdle(): boolean {
    return this.changed.length === 0;
  }

  /** The input by which the terminal's next packet goes. */
  next(terminal: number): number {
    const { chosen } = this;
    if (this.hasFailed(chosen[terminal]) && !this.outages?.terminals[terminal]) this.use(terminal);
    return chosen[terminal];
  }

  /** Chooses the link for the terminal's following packet, once one has been sent. */
  use(terminal: number): void {
    this.chosen[terminal] = this.draw(terminal);
    this.changed.push(terminal);
  }

  /** Wakes the terminals that changed link in the last cycle. None can be woken while the core goes through its inputs. */
  tick(wake: (terminal: number) => void): void {
    for (let at = 0; at < this.changed.length; at++) wake(this.changed.items[at]);
    this.changed.length = 0;
  }

  private hasFailed(input: number): boolean {
    return this.outages?.routers[this.graph.inputRouter[input]] === 1;
  }

  private draw(terminal: number): number {
    const { firstInjection, injections } = this.graph;
    const [first, end] = [firstInjection[terminal], firstInjection[terminal + 1]];
    if (!this.outages) return injections[first + this.draws.below(terminal, end - first)];
    const working = injections.subarray(first, end).filter((input) => !this.hasFailed(input));
    return working.length > 0
      ? working[this.draws.below(terminal, working.length)]
      : injections[first];
  }
}
