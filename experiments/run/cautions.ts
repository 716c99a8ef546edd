/** Verifies a program before a run, if that costs little beside the run. */
import { completed, prove } from "../../analysis/index.js";
import { lineText } from "../../emulator/index.js";
import { isLossy, isMachine } from "../../network/index.js";
import { PROGRAMS } from "../../programs/index.js";
import { counted } from "../../support/index.js";
import { programName } from "../plan/firmware/assemble.js";
import { planOutages } from "../plan/graph/failures.js";
import type { Prepared } from "../plan/plan.js";
import type { Experiment, ProgramSpec } from "../schema/experiment.js";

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
  const { experiment, plan } = prepared;
  const { id, safeTwin } = plan.firmware.topology;
  const known = [
    safeTwin &&
      experiment.program === id &&
      `${id} may deadlock, as its channels have a cycle; ${safeTwin} takes the same routes safely`,
    plan.changes.some(({ drain }) => !drain) &&
      "without a drain, two safe programs may deadlock while their packets are mixed",
  ];
  const deadlocks = isLossy(plan.router)
    ? []
    : known.filter((caution) => typeof caution === "string");
  return [
    ...deadlocks,
    ...proofFindings(prepared).map((finding) => `${finding}; flitwork verify shows it`),
  ];
}

/** The tests prove most bundled programs, so a run need not. */
const isProvenByTests = (program: ProgramSpec): boolean =>
  PROGRAMS.some(
    ({ name, file, summary }) =>
      name === program && !file.startsWith("broken/") && !summary.includes("may deadlock"),
  );

function proofFindings({ experiment, programs, plan }: Prepared): string[] {
  const {
    router,
    traffic: { source, labels },
  } = plan;
  const [{ topology }] = programs;
  const budget = budgetFor(experiment, topology.terminals);
  if (3 * topology.terminals ** 2 > budget || router.processor) return [];
  const outages = planOutages(experiment.faults, topology, true);
  const roles = isMachine(source) ? source.design : topology.blueprint.roles;
  const options = { ...router, outages, roles, labels, packetFlits: 1, shares: () => 0, budget };
  // An earlier program need not cope with a later fault.
  const doubtful = outages
    ? programs.slice(-1)
    : programs.filter(({ embedded }) => !isProvenByTests(embedded));
  return doubtful.flatMap(({ image, embedded }) => {
    const {
      undelivered,
      failures: [failure],
      cycle,
    } = completed(prove(image, topology, options));
    const name = programName(embedded);
    return [
      undelivered &&
        `${name} can fail to deliver for ${counted(undelivered, "pair")} of terminals, such as ${failure.source} to ${failure.destination} at ${lineText(failure)}`,
      cycle &&
        `${name} may deadlock: it has a cycle of ${counted(cycle.length, "channel")}, through ${lineText(cycle[0])}`,
    ].filter((finding) => typeof finding === "string");
  });
}
