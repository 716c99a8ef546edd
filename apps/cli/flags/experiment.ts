/** From a NETWORK argument and flags to an experiment, and from its errors back to what was typed. */
import { resolve } from "node:path";
import { type Command, Option } from "commander";
import {
  type ExperimentInput,
  FIELDS,
  type Field,
  type Network,
  type Settings,
  defaultText,
  fieldsInGroup,
  networkOf,
} from "../../../experiments/index.js";
import { type Host, PlacedError } from "../../../formats/index.js";
import { flagOf, numberOrText } from "../../../reports/index.js";
import { InputError, fieldName, parseInteger, quote } from "../../../support/index.js";
import { readFile } from "../host/files.js";
import { availableBytes } from "../host/memory.js";
import { readPiece } from "../host/read-piece.js";
import { addFaultFlags, faultFlagOf, faultsFrom } from "./faults.js";
import { terminalsOf, withPorts } from "./named-places.js";
import { readNetworkArgument, showNote } from "./network-argument.js";
import { RECONFIGURE_FLAG, reconfigureOf } from "./reconfigure.js";
import { fileTraffic } from "./traffic.js";

export type Flags = Readonly<Record<string, unknown>>;

export function host(): Host {
  return {
    readFile,
    readPiece,
    absolutePath: resolve,
    onNote: showNote,
    memoryBytes: availableBytes(),
  };
}

export function addSettings(command: Command, names: readonly (keyof Settings)[]): Command {
  const present = new Set(command.options.map(({ long }) => long));
  for (const name of names) {
    const flag = flagOf(name);
    if (present.has(flag)) continue;
    const field: Field<unknown> = FIELDS[name];
    const standard = defaultText(field);
    const option = new Option(
      flag + (field.value ? ` <${field.value}>` : ""),
      (field.core === "slotted" ? "Slotted core. " : "") +
        field.meaning +
        (standard ? ` (default: ${standard})` : ""),
    );
    command.addOption(field.value ? option.argParser(numberOrText) : option);
    if (!field.value) command.addOption(new Option(flag.replace("--", "--no-")).hideHelp());
  }
  return command;
}

function lastProgram(program: string, earlier: string | undefined): string {
  if (earlier !== undefined && earlier !== program)
    showNote(`--program ${program} replaces ${earlier}; only sweep takes several`);
  return program;
}

export function addProgramOptions(command: Command): Command {
  return command
    .option(
      "--program <file|name>",
      "Firmware to use in place of the network's default",
      lastProgram,
    )
    .option("--network <network>", "Topology to use in place of a file's");
}

/** All that decides the graph and its firmware. */
export function addFirmwareOptions(command: Command): Command {
  addProgramOptions(command).option(...RECONFIGURE_FLAG);
  return addSettings(addFaultFlags(command), fieldsInGroup("twins"));
}

/** From each `--set`. */
export function settingsOf(written: readonly string[]): Record<string, number> {
  const entries = written
    .flatMap((each) => each.split(","))
    .map((setting) => {
      const [, name, text] = /^([^=]*[^=\s])\s*=(.*)$/.exec(setting.trim()) ?? [];
      const value = name ? parseInteger(text) : undefined;
      if (value === undefined)
        throw new InputError(
          `--set: found ${quote(setting)}; write a name and a whole number, as in R1=10, R1=0b1010 or dest=0x1F`,
        );
      return [name, value] as const;
    });
  return Object.fromEntries(entries);
}

function endsOf(text: string): Record<string, number | string> {
  const [, ...ends] = /^(.+?)(?::|,|->)(.+)$/.exec(text) ?? [];
  if (ends.length === 0)
    throw new InputError(`--packet: found ${quote(text)}; write SRC:DEST, as in 0:63`);
  const [source, destination] = ends.map(numberOrText);
  return { source, destination };
}

function reprogramOf(changes: readonly string[]): object[] {
  return changes.map((change) => {
    const [, cycle, program] = /^([^:]+):(.+)$/.exec(change) ?? [];
    if (!program)
      throw new InputError(
        `--reprogram: found ${quote(change)}; write CYCLE:PROGRAM, as in 5000:mesh-yx`,
      );
    return { cycle: numberOrText(cycle), program };
  });
}

/** Calls `action` with the experiment. An error about a field names the flag or the line that gave it. */
export function withExperiment<T>(
  argument: string,
  flags: Flags,
  action: (experiment: ExperimentInput) => T,
): T {
  const { fields, locate } = readNetworkArgument(
    argument,
    flags.overrides as string[] | undefined,
    host(),
  );
  const given = new Map<string, unknown>(
    ["network", "program", "traffic", ...Object.keys(FIELDS)].flatMap((name) =>
      flags[name] === undefined ? [] : [[name, flags[name]]],
    ),
  );
  if (typeof flags.network === "string") given.set("network", networkFlag(flags.network));
  if (flags.reprogram) given.set("reprogram", reprogramOf(flags.reprogram as string[]));
  if (flags.reconfigure) given.set("reconfigure", reconfigureOf(flags.reconfigure as string[]));
  const faults = faultsFrom(flags, fields.faults);
  if (faults) given.set("faults", faults);
  const ends = typeof flags.packet === "string" ? endsOf(flags.packet) : undefined;
  if (ends) {
    const clash = ["traffic", "load", "warmup"].find((name) => given.has(name));
    if (clash)
      throw new InputError(
        `--packet sends one packet through an empty network, so leave out ${flagOf(clash)}`,
      );
    given.set("traffic", { packets: [ends] });
  }
  const fromFile = fileTraffic(flags, fields.traffic);
  if (fromFile) given.set("traffic", fromFile);
  const unloaded =
    (flags.packet ?? flags.traceFile) === undefined
      ? {}
      : { load: undefined, warmup: undefined, cycles: undefined };
  const experiment: Record<string, unknown> = {
    ...fields,
    ...unloaded,
    ...Object.fromEntries(given),
  };
  if (flags.drain === false) {
    if (!experiment.reprogram) throw new InputError("--no-drain has no effect without --reprogram");
    experiment.reprogram = [experiment.reprogram]
      .flat()
      .map((change) => ({ ...change, drain: false }));
  }
  return blamingFlags(
    () => {
      if (faults) experiment.faults = withPorts(faults, experiment, host());
      if (ends && !fromFile)
        experiment.traffic = {
          packets: [{ cycle: 0, ...terminalsOf(ends, experiment, host(), "traffic") }],
        };
      return action(experiment);
    },
    (error) => {
      const [name] = error.field;
      if (name === "source" || name === "destination") return error.message;
      if (name === "sameAs" || name === "anyFaults" || name === "expect" || name === "set")
        return undefined;
      if (name === "permutation" || name === "samples") return undefined;
      if (name === "latency" || name === "latencyOf" || name === "method") return undefined;
      if (name === "faults" && faults)
        return `${faultFlagOf(faults[Number(error.field[1] ?? 0)], error.field[2])}: ${error.problem}`;
      if (name === "hops" || name === "waveform")
        return `--${name === "hops" ? name : "vcd"}-${error.field[1]}: ${error.problem}`;
      if (name === "traffic" && fromFile) return error.problem;
      if (name === "traffic" && flags.packet !== undefined) return `--packet: ${error.problem}`;
      if (locate && !given.has(String(name))) {
        // The file may be right for its own program, as a witness is.
        const isOutgrown = name === "vcs" && given.has("program");
        return `${locate(error.field)}: ${error.message}${isOutgrown ? ", or add --vcs to override the file" : ""}`;
      }
      if (given.has(String(name)) || (name !== "network" && name !== "program")) return undefined;
      return error.problem.includes(argument) ? error.problem : `${argument}: ${error.problem}`;
    },
  );
}

/** The topology that `--network` means, which may be that of a file. */
export function networkFlag(value: Network | undefined): Network | undefined {
  return typeof value !== "string"
    ? value
    : withExperiment(value, {}, (experiment) => networkOf(experiment, host()));
}

/** Names the flag for an error about a field, unless `reword` gives another message. */
export function blamingFlags<T>(
  action: () => T,
  reword?: (error: InputError) => string | undefined,
): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError) || error.field.length === 0) throw error;
    const [name, ...rest] = error.field;
    const part = name === "set" && rest.length > 0 ? ` ${fieldName(rest)}` : "";
    const flag = rest.at(-1) === "drain" ? "--no-drain" : flagOf(String(name));
    throw new PlacedError(reword?.(error) ?? `${flag}${part}: ${error.problem}`);
  }
}

/** Lets `key=value` follow the network, as on BookSim2's command line. The action finds them in `flags.overrides`. */
export function addOverrides(command: Command): Command {
  return command
    .usage("<network> [key=value ...] [options]")
    .allowExcessArguments()
    .hook("preAction", () => void command.setOptionValue("overrides", command.args.slice(1)));
}
