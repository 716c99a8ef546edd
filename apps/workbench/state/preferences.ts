/** How the page is arranged. Each is remembered between visits. */
import { type Signal, computed, signal } from "@preact/signals";
import { readChecked, writeStored } from "../workspace/storage.js";

/** A stored value that is not valid gives way to `initial`. */
export function remembered<Value>(
  key: string,
  initial: Value,
  isValid: (value: unknown) => boolean,
): Signal<Value> {
  const saved = readChecked(key, (data) => (isValid(data) ? (data as Value) : undefined));
  const held = signal(saved ?? initial);
  held.subscribe((value) => writeStored(key, JSON.stringify(value)));
  return held;
}

export function rememberedChoice<Value>(
  key: string,
  choices: readonly Value[],
  initial = choices[0],
): Signal<Value> {
  return remembered(key, initial, (value) => choices.includes(value as Value));
}

export const TABS = ["Proof", "Route", "Debugger", "Console", "Results", "Settings"] as const;
export const tab = rememberedChoice("tab", TABS);

const isShare = (value: unknown): boolean => typeof value === "number" && value > 0 && value < 1;
/** The editor's share of the window's width, and the dock's share of its height. */
export const editorShare = remembered("editor-share", 0.44, isShare);
export const dockShare = remembered("dock-share", 0.35, isShare);

const darkQuery = matchMedia("(prefers-color-scheme: dark)");
const isSystemDark = signal(darkQuery.matches);
darkQuery.addEventListener("change", ({ matches }) => (isSystemDark.value = matches));
const chosenTheme = rememberedChoice("theme", ["system", "light", "dark"] as const);

export const theme = computed(() =>
  chosenTheme.value === "system" ? (isSystemDark.value ? "dark" : "light") : chosenTheme.value,
);
theme.subscribe((name) => (document.documentElement.dataset.theme = name));

/** Switching to the system's own theme follows the system again. */
export function switchTheme(): void {
  const other = theme.value === "dark" ? "light" : "dark";
  chosenTheme.value = (other === "dark") === isSystemDark.value ? "system" : other;
}
