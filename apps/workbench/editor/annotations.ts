/** The counts, highlights and breakpoints for the file that the editor shows. */
import { computed, signal } from "@preact/signals";
import type { SourceLine } from "../../../isa/index.js";
import type { Details } from "../../../network/index.js";
import { grouped } from "../../../support/index.js";
import { currentCheck } from "../state/analysis.js";
import { overlay, pointedAt } from "../state/overlay.js";
import { tab } from "../state/preferences.js";
import { measured } from "../state/results.js";
import { view } from "../state/session.js";
import { breakpoints, experiment, openFile } from "../state/workspace.js";
import type { Margins } from "./margins.js";

const MOST_NUMBERS = 8;

/** A place for the editor to show, and perhaps to put the cursor. */
export const revealed = signal<(SourceLine & { readonly column?: number }) | undefined>(undefined);

function countsIn(profile: Details["profile"][number]): Map<number, number> {
  const lines = profile.find(({ file }) => file === openFile.value)?.lines ?? [];
  return new Map(lines.map(({ line, executions }) => [line, executions]));
}

/** How often each line was executed, and a phrase that says in which run. */
export const executions = computed((): { counts?: Margins["counts"]; of: string } => {
  if (view.value)
    return { counts: countsIn(view.value.profile), of: `up to cycle ${grouped(view.value.cycle)}` };
  const { route, counts } = currentCheck.value ?? {};
  const details =
    measured.value.of === experiment.value ? measured.value.output?.details : undefined;
  if (details && !(route && tab.value === "Route"))
    return { counts: countsIn(details.profile[0]), of: "in the measured run" };
  if (!route) return { of: "" };
  const of = `on the route from ${route.source} to ${route.destination}`;
  return { counts: counts?.get(openFile.value) ?? new Map(), of };
});

function pickedLines(): Margins["picked"] {
  const { arrows, fault, isTrouble } = overlay.value;
  const picked = new Map<number, { kind: string; note?: string }>();
  const pick = (place: SourceLine | undefined, kind: string, note?: string): void => {
    if (place?.file === openFile.value)
      picked.set(place.line, { kind, note: note ?? picked.get(place.line)?.note });
  };
  const numbers = new Map<number, number[]>();
  arrows.forEach((arrow, at) => {
    if (!isTrouble || arrow.file !== openFile.value) return;
    const chosen = [...(numbers.get(arrow.line) ?? []), at + 1].slice(0, MOST_NUMBERS + 1);
    numbers.set(arrow.line, chosen);
    const list =
      chosen.slice(0, MOST_NUMBERS).join(", ") + (chosen.length > MOST_NUMBERS ? ", …" : "");
    const note = `${chosen.length > 1 ? "arrows" : "arrow"} ${list}`;
    pick(arrow, fault ? "line-on-path" : "line-blamed", note);
  });
  pick(fault, "line-blamed", fault?.kind);
  pick(arrows[pointedAt.value ?? -1], "line-pointed");
  const { line, hasEnded } = view.value?.handler ?? {};
  pick(line, "line-current", hasEnded ? "executed" : "next");
  return picked;
}

export const margins = computed((): Margins => ({
  breakpoints: new Set(
    breakpoints.value.flatMap(({ file, line }) => (file === openFile.value ? [line] : [])),
  ),
  words: currentCheck.value?.words.get(openFile.value),
  counts: executions.value.counts,
  picked: pickedLines(),
}));
