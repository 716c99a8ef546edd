/** The flags that describe an experiment, which many commands share. */
import { Option } from "commander";
import { FIELD_NAMES, type Settings, fieldsInGroup } from "../../../experiments/index.js";
import { PROGRAMS } from "../../../programs/index.js";
import { commandText } from "../../../reports/index.js";
import { showNote } from "../host/host.js";
import { FAULT_FLAGS } from "./faults.js";
import {
  type Flag,
  type FlagTable,
  type Flags,
  fieldFlags,
  flagEntries,
  inGroup,
  repeatable,
} from "./table.js";
import { trafficFlags } from "./traffic.js";

/** The arguments of a command that lets `key=value` follow a BookSim2 file. It finds them in `flags.overrides`. */
export const NETWORK_AND_OVERRIDES = "<network> [key=value...]";

function lastProgram(program: string, earlier: string | undefined): string {
  if (earlier !== undefined && earlier !== program)
    showNote(`--program ${program} replaces ${earlier}; only sweep takes several`);
  return program;
}

export const programNames = (): string[] => PROGRAMS.map(({ name }) => name);

export function programFlags(parse: Flag["parse"] = lastProgram): FlagTable {
  return {
    "--network <network>": { help: "Topology to use in place of a file's", group: "routers" },
    "--program <file|name>": {
      help: "Firmware to use in place of the network's default",
      group: "routing",
      isCommon: true,
      values: programNames(),
      parse,
    },
  };
}

const RECONFIGURE_FLAG = inGroup("reconfiguration", {
  "--reconfigure <cycle:step>": repeatable(
    "Reshape the network at that cycle, as in 5000:split=0,ways=4,depth=2, 0:merge=8 or 9000:fold=3; may be repeated",
  ),
});

/** The flags that decide the graph and its firmware, and those of `fields`. */
export function firmwareFlags(fields: readonly (keyof Settings)[]): FlagTable {
  return {
    ...programFlags(),
    ...FAULT_FLAGS,
    ...RECONFIGURE_FLAG,
    ...fieldFlags([...fieldsInGroup("twins"), ...fields]),
  };
}

export function runFlags(): FlagTable {
  return {
    ...programFlags(),
    ...trafficFlags(),
    "--packet <src:dest>": { help: "Send only this one packet", group: "traffic" },
    ...fieldFlags(FIELD_NAMES),
    ...FAULT_FLAGS,
    ...inGroup("routing", {
      "--reprogram <cycle:program>": repeatable(
        "Load other firmware at that cycle; may be repeated",
      ),
      "--no-drain": "Reprogram without first emptying the network",
    }),
    ...RECONFIGURE_FLAG,
  };
}

/** The flags of a run, but for `--no-drain`, by their names in `Flags`. */
export function runFlagsByName(): Map<string, Flag & { readonly usage: string }> {
  const entries = flagEntries(runFlags()).filter(([usage]) => !usage.startsWith("--no-"));
  return new Map(
    entries.map(([usage, flag]) => [new Option(usage).attributeName(), { ...flag, usage }]),
  );
}

/** The words that may name files which the experiment is read from. */
export function inputPaths(network: string, { program, traceFile, matrixFile }: Flags): string[] {
  return [network, program, traceFile, matrixFile].filter((path) => typeof path === "string");
}

/** The `debug` command for a network, with those of these flags that it takes. */
export function debugCommand(network: string, flags: Flags): string {
  const names = new Set(["network", "program", "set", ...runFlagsByName().keys(), "ex"]);
  const values = [...names].map((name) => [name, flags[name]] as const);
  const drain = ["drain", flags.drain === false ? false : undefined] as const;
  return commandText(["debug", network, ...(flags.overrides ?? [])], [...values, drain]);
}
