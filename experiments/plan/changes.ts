/** What an experiment changes as it runs, and whether its window takes that in. */
import type { RouterSettings } from "../../network/index.js";
import { LIMITS, grouped, largestOf } from "../../support/index.js";
import type { ExperimentInput } from "../schema/experiment.js";
import { refuse } from "../schema/refuse.js";
import { trafficTraits } from "../traffic/catalogue.js";
import { type PlannedChanges, type WindowPlan, checkBeforeEnd } from "../traffic/window-plan.js";

export function plannedChanges(
  { reprogram = [], reconfigure = [], faults = [], controller = "none", traffic }: ExperimentInput,
  { arbiterCommands = [] }: RouterSettings,
): PlannedChanges {
  const last = (events: readonly { readonly cycle?: number }[]): number =>
    largestOf(events, ({ cycle = 0 }) => cycle);
  const lastPhase = trafficTraits(traffic).phaseCycles?.at(-1) ?? 0;
  const lastPlanned = Math.max(last(reprogram), last(reconfigure), lastPhase);
  const isControlled = controller !== "none";
  return {
    lastPlanned,
    lastOfAny: Math.max(lastPlanned, last(faults), last(arbiterCommands)),
    isControlled,
    drainsNetwork:
      isControlled || last(reconfigure) > 0 || reprogram.some(({ drain = true }) => drain),
  };
}

export function checkWithinWindow(input: ExperimentInput, window: WindowPlan): void {
  const end = window.warmup + window.cycles;
  if (end > LIMITS.cycles + 1)
    refuse(
      "cycles",
      `with the warm-up that makes ${grouped(end)} cycles, past the limit of ${grouped(LIMITS.cycles)}`,
    );
  for (const field of ["reprogram", "faults", "reconfigure"] as const)
    for (const [at, { cycle = 0 }] of (input[field] ?? []).entries())
      checkBeforeEnd(cycle, window, [field, at, "cycle"]);
  if (input.effort !== undefined && !window.runLength)
    refuse(
      "effort",
      "it has no effect unless the run decides its own length, which needs random traffic, no cycles, and nothing that changes during the run",
    );
}
