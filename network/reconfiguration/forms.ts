/** The forms that a reconfigurable network took during a run, as figures and as rows of the report. */
import { counted, grouped, labelledRows, omissionLines } from "../../support/index.js";
import { type Fabric, hasCells } from "../../topology/index.js";

/** Where the network has cells, `configuration` has a bit for each, or is `null` if they are too many. */
export interface Form {
  /** In crosspoints. */
  readonly area: number;
  readonly configuration?: number | null;
}

/** Once the change has ended, it also has the resulting form. */
export interface FormChange extends Partial<Form> {
  readonly what: string;
  /** A trial is a controller's, in the middle of a search. */
  readonly by: "schedule" | "trial" | "controller";
  readonly startCycle: number;
  /** The first cycle in the new form; `null` if the run ended before that. */
  readonly endCycle: number | null;
}

/** The form at the end of the run, and the changes that led to it. */
export interface FormReport extends Form {
  readonly changes: readonly FormChange[];
}

export function describeForm(fabric: Fabric): Form {
  const { area } = fabric;
  return hasCells(fabric) ? { area, configuration: fabric.configuration } : { area };
}

const MOST_CHANGES = 24;
const BY = { schedule: "", trial: ", as a trial", controller: ", by the controller" };

function changeText(change: FormChange): string {
  const { what, by, startCycle, endCycle, area = 0, configuration } = change;
  const start = `${what} at cycle ${grouped(startCycle)}${BY[by]}`;
  if (endCycle === null) return `${start}: not finished`;
  const took = `${start}: took ${counted(endCycle - startCycle, "cycle")}`;
  if (configuration === undefined) return `${took}, leaving ${counted(area, "crosspoint")}`;
  return configuration === null ? took : `${took}, giving configuration ${configuration}`;
}

export function formRows({ area, configuration, changes }: FormReport): string[][] {
  const lines = changes.slice(0, MOST_CHANGES).map(changeText);
  const modes = typeof configuration === "number" ? `, in configuration ${configuration}` : "";
  return [
    ...labelledRows("Reconfigured", [...lines, ...omissionLines(changes.length - MOST_CHANGES)]),
    ["Area", `${counted(area, "crosspoint")}${modes}${changes.length > 0 ? " at the end" : ""}`],
  ];
}
