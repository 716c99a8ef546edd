/** The command that does in a terminal what the page does. */
import { FIELD_NAMES, type FaultSpec } from "../../../experiments/index.js";
import { commandText } from "../../../reports/index.js";
import { baseName } from "../../../support/index.js";
import type { EditableExperiment, Program } from "./workspace.js";

export const EXPERIMENT_FILE = "experiment.yaml";

/** A name that the command line takes for a file, and for no flag or bundled program. */
export function safeFileName({ name }: Program): string {
  const base = baseName(name).replace(/^[-.\s]+|\p{Cc}/gu, "") || "program";
  return /\.rasm$/i.test(base) ? base : `${base}.rasm`;
}

function faultFlag(fault: FaultSpec): [field: string, value: string] | undefined {
  if ("random" in fault || fault.hidden) return undefined;
  const { router, port, stuck, cycle } = fault;
  const when = cycle ? `@${cycle}` : "";
  if (stuck) return ["jam", `${router}:${stuck}${when}`];
  return port === undefined
    ? ["failRouter", `${router}${when}`]
    : ["failLink", `${router}:${port}${when}`];
}

/** An experiment that flags cannot describe is given as a file. `needs` is the file that must be saved first. */
export function commandLine(
  command: "run" | "sweep",
  experiment: EditableExperiment,
): { readonly text: string; readonly needs: "program" | "experiment" } {
  const { network, program, traffic, faults = [], reprogram, reconfigure, etaWeights } = experiment;
  const faultFlags = faults.map(faultFlag);
  const hasEvents = reprogram?.length || reconfigure?.length;
  const needsFile = typeof traffic === "object" || program.includes || etaWeights || hasEvents;
  if (needsFile || typeof network !== "string" || !faultFlags.every((flag) => flag !== undefined))
    return { text: commandText([command, EXPERIMENT_FILE], []), needs: "experiment" };
  const names = FIELD_NAMES.filter((name) => name !== "load" || command === "run");
  const settings = names.map((name) => {
    const value = experiment[name];
    return [name, Array.isArray(value) ? value.join() : value] as const;
  });
  const basics = Object.entries({ program: safeFileName(program), traffic });
  const flags = [...basics, ...settings, ...faultFlags];
  return { text: commandText([command, network], flags), needs: "program" };
}
