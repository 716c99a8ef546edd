/** Verifies a program before a run, if that costs little beside the run. */
import { completed, prove } from "../../analysis/index.js";
import { lineText } from "../../emulator/index.js";
import { MemorySystem, isLossy } from "../../network/index.js";
import { PROGRAMS } from "../../programs/index.js";
import { counted } from "../../support/index.js";
import { programName } from "../plan/firmware/assemble.js";
import { outagesOf } from "../plan/network/failures.js";
import type { Prepared } from "../plan/plan.js";
import type { Experiment } from "../schema/experiment.js";

/** Executions of the firmware that any run can spare, and the most that any does. */
const LEAST_BUDGET = 50_000;
const MOST_BUDGET = 5_000_000;

/** A twentieth of the run's flit-hops, taking the root of the terminals for a route's length. */
function budgetFor({ load = 0, warmup, cycles }: Experiment, terminals: number): number {
  return Math.min(
    MOST_BUDGET,
    Math.max(LEAST_BUDGET, (load * (warmup + cycles) * terminals ** 1.5) / 20),
  );
}

export function cautionsFor(prepared: Prepared): string[] {
  const { program, reprogram } = prepared.experiment;
  const { id, safeTwin } = prepared.plan.firmware.topology;
  const known = [
    safeTwin &&
      program === id &&
      !isLossy(prepared.plan.router) &&
      `${id} may deadlock, as its channels have a cycle; ${safeTwin} takes the same routes safely`,
    reprogram.some(({ drain }) => !drain) &&
      !isLossy(prepared.plan.router) &&
      "without a drain, two safe programs may deadlock while their packets are mixed",
  ];
  return [...known.filter((caution) => typeof caution === "string"), ...findings(prepared)];
}

function findings({ experiment, plan }: Prepared): string[] {
  const { topology } = plan.firmware;
  const outages = outagesOf(experiment.faults, topology, true);
  const budget = budgetFor(experiment, topology.terminals);
  if (3 * topology.terminals ** 2 > budget || plan.router.processor) return [];
  const images = [plan.firmware, ...plan.changes.map(({ firmware }) => firmware)].map(
    ({ image }) => image,
  );
  return [experiment.program, ...experiment.reprogram.map(({ program }) => program)].flatMap(
    (program, at) => {
      // An earlier program need not cope with a later fault.
      if (outages && at < experiment.reprogram.length) return [];
      // The tests prove these, so a run need not.
      if (
        !outages &&
        PROGRAMS.some(
          ({ name, file, summary }) =>
            name === program && !file.startsWith("broken/") && !summary.includes("may deadlock"),
        )
      )
        return [];
      const { undelivered, failures, cycle } = completed(
        prove(images[at], topology, {
          ...plan.router,
          outages,
          roles:
            plan.traffic.source instanceof MemorySystem
              ? plan.traffic.source.design
              : topology.blueprint.roles,
          labels: plan.traffic.labels,
          packetFlits: 1,
          shares: () => 0,
          budget,
        }),
      );
      const [failure] = failures;
      const cautions = [
        undelivered &&
          `${programName(program)} can fail to deliver for ${counted(undelivered, "pair")} of terminals, such as ${failure.source} to ${failure.destination} at ${lineText(failure)}`,
        cycle &&
          `${programName(program)} may deadlock: it has a cycle of ${counted(cycle.length, "channel")}, through ${lineText(cycle[0])}`,
      ];
      return cautions.flatMap((caution) =>
        caution ? [`${caution}; flitwork verify shows it`] : [],
      );
    },
  );
}
