/**
 * Makes links and routers fail, each at its cycle. A link fails between packets: those that have been granted
 * it finish crossing. A packet that then has no working candidate leaves the network, and is counted as dropped.
 */
import type { Arena } from "../../support/index.js";
import { type Outages, outputsOf } from "../faults/outages.js";
import type { Network } from "../network.js";
import { NEVER } from "../sources/source.js";

/** Every output that ever fails. */
export function failableOutputs({ graph, schedule }: Outages): number[] {
  return [...new Set(schedule.flatMap((failure) => outputsOf(graph, failure)))];
}

export class Failures {
  private readonly state: { done: number };
  /** For each output that has failed, one more than the flits that it had carried. */
  private readonly carried: Int32Array;

  constructor(
    arena: Arena,
    private readonly network: Network,
    private readonly outages: Outages,
  ) {
    this.state = arena.keep({ done: 0 });
    this.carried = arena.ints(outages.outputs.length);
    for (const array of [outages.outputs, outages.routers, outages.terminals])
      arena.keep({ array });
    this.apply();
  }

  /** Does what is due, and returns the next cycle at which it must be called. */
  apply(): number {
    const { outages, state, carried } = this;
    const { core, graph } = this.network;
    const { now } = core.clock;
    const { schedule } = outages;
    if ((schedule.at(state.done)?.cycle ?? NEVER) > now)
      return schedule.at(state.done)?.cycle ?? NEVER;
    const due = schedule.slice(state.done).filter(({ cycle }) => cycle <= now);
    const outputs = due.flatMap((failure) => outputsOf(graph, failure));
    state.done += due.length;
    outages.apply(due);
    core.failOutputs(outputs);
    for (const output of outputs) carried[output] ||= core.flitsSent[output] + 1;
    if (now > 0) for (const firmware of this.network.firmwares) firmware.reloadConstants();
    return this.apply();
  }

  /** Without those that have been dropped there. */
  flitsSent(): Int32Array {
    return this.network.core.flitsSent.map(
      (sent, output) => (this.carried[output] || sent + 1) - 1,
    );
  }

  /** The mean number of terminals that work, from one cycle up to another. */
  meanTerminals(from: number, to: number): number {
    const end = Math.max(to, from + 1);
    const worked = (lifetime: number): number => Math.max(0, Math.min(lifetime, end) - from);
    return this.outages.lifetimes().reduce((sum, each) => sum + worked(each), 0) / (end - from);
  }
}
