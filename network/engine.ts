/**
 * The *engine* is `Simulation` and all the code that it uses. V8 compiles a network's arrays into the cores' closures only if those have
 * been instantiated once, so a second network would take twice as long as the first. A long run therefore gets its own copy of the engine.
 *
 * A plan's objects come from outside that copy, so the engine's code must not test them with `instanceof`, or throw errors of its own classes.
 */
import { flowStates, flowTable } from "../router/index.js";
import { type Arena, sum } from "../support/index.js";
import type { Plan } from "./plan.js";
import { type Attachments, Simulation } from "./simulation.js";

/** The build defines this as the engine's code, in the form of a CommonJS module. */
declare const ENGINE_TEXT: string | undefined;

/** In flit-hops. A shorter run would end before a new copy of the engine had repaid the time to optimise it. */
const LONG_RUN = 4e6;

let copies = 0;
/** The flits that each output has sent in the latest simulation. */
let latest: Int32Array | undefined;

/** Gives the shared copy where there is no text, as in the tests of the source, or where a page's policy forbids generating code. */
export function instantiateEngine(): typeof Simulation {
  if (typeof ENGINE_TEXT !== "string") return Simulation;
  const module = { exports: { Simulation } };
  try {
    // The comment makes the text new. Otherwise V8 would take the last copy's functions from its cache.
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- this is the build's output
    const load = new Function("module", "require", `${ENGINE_TEXT}//${++copies}`);
    load.call(undefined, module, () => ({ flowStates, flowTable }));
  } catch (error) {
    if (!(error instanceof EvalError)) throw error;
  }
  return module.exports.Simulation;
}

/** Gives nothing for a set amount of work, such as batches, whose length the plan does not tell. */
function guessFlitHops({ firmware, router, traffic, measurement }: Plan): number | undefined {
  if (traffic.source.feedback?.isFinite) return undefined;
  const { routers, terminals } = firmware.topology;
  const { warmup, cycles, runLength } = measurement;
  const messageFlits = runLength?.unitFlits ?? router.longestPacket ?? 1;
  const flitsPerCycle = (traffic.endless?.samplesPerCycle ?? terminals / 32) * messageFlits;
  return (warmup + cycles) * flitsPerCycle * Math.log2(2 * routers);
}

/** A simulation that is as fast as the first in its process. */
export function createSimulation(arena: Arena, plan: Plan, attachments?: Attachments): Simulation {
  // A run on several threads is the first in each, and its caller must recognise the error that aborts it.
  const needsCopy =
    latest && !attachments?.parallel && (guessFlitHops(plan) ?? sum(latest)) >= LONG_RUN;
  const simulation = new (needsCopy ? instantiateEngine() : Simulation)(arena, plan, attachments);
  latest = simulation.network.core.flitsSent;
  return simulation;
}
