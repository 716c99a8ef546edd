/** The settings that a model is made for. */
import type { Modelled } from "./model.js";

/** What a model says of the settings that differ from its own, if any does. */
export function lackedSettings(
  settings: Modelled["settings"],
  wanted: Partial<Record<keyof Modelled["settings"], string | number>>,
): string | undefined {
  const flags = Object.entries(wanted)
    .filter(([name, value]) => settings[name as keyof typeof settings] !== value)
    .map(([name, value]) => `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()} ${value}`);
  return flags.length > 0 ? `it needs ${flags.join(" ")}` : undefined;
}
