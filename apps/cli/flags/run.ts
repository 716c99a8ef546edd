/** The flags that describe a run, which `run` and `debug` share. */
import type { Command } from "commander";
import { FIELDS, type Settings } from "../../../experiments/index.js";
import { asTyped, flagOf } from "../../../reports/index.js";
import { type Flags, addFirmwareOptions, addOverrides, addSettings } from "./experiment.js";
import { FAULT_FLAGS } from "./faults.js";
import { repeated } from "./repeated.js";
import { MATRIX_FLAG, TRACE_FLAG } from "./traffic.js";

export function addRunFlags(command: Command): Command {
  addFirmwareOptions(addOverrides(command))
    .option("--traffic <pattern>", "A pattern from flitwork list (default: uniform)")
    .option(...MATRIX_FLAG)
    .option(...TRACE_FLAG)
    .option("--packet <src:dest>", "Send only this one packet");
  return addSettings(command, Object.keys(FIELDS) as (keyof Settings)[])
    .option(
      "--reprogram <cycle:program>",
      "Load other firmware at that cycle; may be repeated",
      repeated,
    )
    .option("--no-drain", "Reprogram without first emptying the network");
}

/** The `debug` command for a network, with those of these flags that it takes. */
export function debugCommand(network: string, flags: Flags): string {
  const names = [
    "network",
    "program",
    "traffic",
    "matrixFile",
    "traceFile",
    "packet",
    "set",
    ...Object.keys(FIELDS),
    ...FAULT_FLAGS,
    "reprogram",
    "reconfigure",
    "ex",
  ];
  const words = names.flatMap((name) =>
    ([flags[name] ?? []].flat() as (string | number | boolean)[]).flatMap((value) =>
      typeof value === "boolean"
        ? [flagOf(value ? name : `no-${name}`)]
        : [flagOf(name), String(value)],
    ),
  );
  return [
    "flitwork",
    "debug",
    network,
    ...((flags.overrides ?? []) as string[]),
    ...words,
    ...(flags.drain === false ? ["--no-drain"] : []),
  ]
    .map(asTyped)
    .join(" ");
}
