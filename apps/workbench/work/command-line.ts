/** The command that does in a terminal what the page does. */
import { FIELDS, type FaultSpec } from "../../../experiments/index.js";
import { asTyped, flagOf } from "../../../reports/index.js";
import { baseName } from "../../../support/index.js";
import type { Setup } from "./work.js";

export const EXPERIMENT_FILE = "experiment.yaml";

/** A name that the command line takes for a file, and for no flag or bundled program. */
export function fileNameOf({ name }: Setup["program"]): string {
  const base = baseName(name).replace(/^[-.\s]+|\p{Cc}/gu, "") || "program";
  return /\.rasm$/i.test(base) ? base : `${base}.rasm`;
}

function faultWords(fault: FaultSpec): string[] {
  const when = fault.cycle ? `@${fault.cycle}` : "";
  if ("random" in fault) return [];
  if (fault.stuck) return ["--jam", `${fault.router}:${fault.stuck}${when}`];
  return fault.port === undefined
    ? ["--fail-router", `${fault.router}${when}`]
    : ["--fail-link", `${fault.router}:${fault.port}${when}`];
}

/** Gives nothing for an experiment that flags cannot say. */
function wordsOf(experiment: Setup): string[] | undefined {
  const { network, program, traffic, faults = [], reprogram = [] } = experiment;
  if (typeof network !== "string" || typeof traffic === "object" || program.includes)
    return undefined;
  if (reprogram.length > 0 || faults.some((fault) => "random" in fault || fault.hidden))
    return undefined;
  if (experiment.reconfigure?.length || experiment.etaWeights) return undefined;
  const names = Object.keys(FIELDS) as (keyof typeof FIELDS)[];
  // A switch's flag can only turn it on.
  if (names.some((name) => experiment[name] === false && FIELDS[name].default === true))
    return undefined;
  const settings = names.flatMap((name) => {
    const value = experiment[name];
    if (value === undefined || value === false) return [];
    return value === true ? [flagOf(name)] : [flagOf(name), String(value)];
  });
  return [
    ...[network, "--program", fileNameOf(program)],
    ...(traffic === undefined ? [] : ["--traffic", traffic]),
    ...settings,
    ...faults.flatMap(faultWords),
  ];
}

/** `needs` is the file that must be saved for it. */
export function commandLine(
  command: "run" | "sweep",
  experiment: Setup,
): { readonly text: string; readonly needs: "program" | "experiment" } {
  const words = wordsOf(command === "sweep" ? { ...experiment, load: undefined } : experiment);
  return {
    text: ["flitwork", command, ...(words ?? [EXPERIMENT_FILE])].map(asTyped).join(" "),
    needs: words ? "program" : "experiment",
  };
}
