/** What a run did to a reconfigurable network, as rows of its report. */
import type { FormChange, FormReport } from "../../network/index.js";
import { counted, grouped } from "../../support/index.js";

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
  if (changes.length > MOST_CHANGES)
    lines.push(`... and ${grouped(changes.length - MOST_CHANGES)} more; --json has them all`);
  const modes = typeof configuration === "number" ? `, in configuration ${configuration}` : "";
  return [
    ...lines.map((line, at) => [at === 0 ? "Reconfigured" : "", line]),
    ["Area", `${counted(area, "crosspoint")}${modes}${changes.length > 0 ? " at the end" : ""}`],
  ];
}
