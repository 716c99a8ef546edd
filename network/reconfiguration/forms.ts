/** The forms that a reconfigurable network took during a run, as figures and as rows of the report. */
import { counted, grouped, omissionLines } from "../../support/index.js";
import { CellFabric, type Fabric } from "../../topology/index.js";

/** Where the network has cells, `configuration` has a bit for each, or is `null` if they are too many. */
export interface Form {
  /** In crosspoints. */
  readonly area: number;
  readonly configuration?: number | null;
}

/** With the form that it left, once it has ended. */
export interface FormChange extends Partial<Form> {
  readonly what: string;
  /** A trial is a controller's, in the middle of a search. */
  readonly by: "schedule" | "trial" | "controller";
  readonly startCycle: number;
  /** The first in the new form; `null` if the run ended before that. */
  readonly endCycle: number | null;
}

/** With the form at the end of the run. */
export interface FormReport extends Form {
  readonly changes: readonly FormChange[];
}

export function formOf(fabric: Fabric): Form {
  const { area } = fabric;
  return fabric instanceof CellFabric ? { area, configuration: fabric.configuration } : { area };
}

const MOST_CHANGES = 24;
const BY = { schedule: "", trial: ", as a trial", controller: ", by the controller" };

function changeText({
  what,
  by,
  startCycle,
  endCycle,
  area = 0,
  configuration,
}: FormChange): string {
  const start = `${what} at cycle ${grouped(startCycle)}${BY[by]}`;
  if (endCycle === null) return `${start}: not finished`;
  const form =
    typeof configuration === "number"
      ? `, giving configuration ${configuration}`
      : configuration === undefined
        ? `, leaving ${counted(area, "crosspoint")}`
        : "";
  return `${start}: took ${counted(endCycle - startCycle, "cycle")}${form}`;
}

export function formRows({ area, configuration, changes }: FormReport): string[][] {
  const lines = changes.slice(0, MOST_CHANGES).map(changeText);
  lines.push(...omissionLines(changes.length - MOST_CHANGES));
  const modes = typeof configuration === "number" ? `, in configuration ${configuration}` : "";
  return [
    ...lines.map((line, at) => [at === 0 ? "Reconfigured" : "", line]),
    ["Area", `${counted(area, "crosspoint")}${modes}${changes.length > 0 ? " at the end" : ""}`],
  ];
}
