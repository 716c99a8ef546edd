/** What the models of one-flit switches ask of an experiment, and read from it. */
import { PROGRAMS } from "../../programs/index.js";
import { NO_PEER } from "../../topology/index.js";
import type { Modelled } from "./model.js";

export const SHIN =
  'Shin, Nam and Yang, "Performance Evaluation of Networks with Buffered Switches"';
export const KAROL =
  'Karol, Hluchyj and Morgan, "Input Versus Output Queueing on a Space-Division Packet Switch"';

export const ONE_ROUTER = ["crossbar", "single"];

/** Says what a model needs, from pairs of a condition and the remedy if it is false. Gives nothing if all are true. */
export function unmet(...conditions: readonly (readonly [boolean, string])[]): string | undefined {
  const lacking = conditions.filter(([holds]) => !holds).map(([, need]) => need);
  return lacking.length > 0 ? `it needs ${lacking.join(", and ")}` : undefined;
}

/** The flags that would give a model the settings that it wants, if the experiment differs from them. */
export function lackedSettings(
  settings: Modelled["settings"],
  wanted: Partial<Record<keyof Modelled["settings"], string | number>>,
): string | undefined {
  const flags = Object.entries(wanted)
    .filter(([name, value]) => settings[name as keyof typeof settings] !== value)
    .map(([name, value]) => `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()} ${value}`);
  return flags.length > 0 ? `it needs ${flags.join(" ")}` : undefined;
}

/** Only the slotted core is asked for one-flit packets, since they are its default. */
export function plainSwitches({ settings }: Modelled): [boolean, string][] {
  return [
    [settings.core !== "slotted" || settings.packetFlits === 1, "--packet-flits 1"],
    [settings.sharedBus === "none", "--shared-bus none"],
  ];
}

export function hasOwnProgram({ image, topology }: Modelled): boolean {
  const own = PROGRAMS.find(({ name }) => name === topology.id);
  return image.sources[0]?.text === own?.source;
}

export function nothingFailed({ settings }: Modelled): [boolean, string] {
  return [!settings.outages, "a network with no faults"];
}

/** The depth of the queue at each output. */
export function outputDepths({ settings, topology }: Modelled): Float64Array {
  const { outputRouter, outputPeer, firstOutput } = topology.graph;
  return Float64Array.from(outputRouter, (router, output) =>
    outputPeer[output] === NO_PEER
      ? Infinity
      : (settings.depthAt?.(router, output - firstOutput[router]) ?? settings.bufferFlits),
  );
}
