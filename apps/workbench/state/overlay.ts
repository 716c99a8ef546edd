/** What is highlighted on the network and in the source: where the debugger is, or what the proof found, or the route. */
import { computed, signal } from "@preact/signals";
import type { Move } from "../../../analysis/index.js";
import type { RouteResult } from "../../../commands/route/route.js";
import type { VerifyResult } from "../../../commands/verify/verify-result.js";
import type { SourceLine } from "../../../isa/index.js";
import type { View } from "../worker/view.js";
import { currentCheck, currentProof } from "./analysis.js";
import { tab } from "./preferences.js";
import { view } from "./session.js";

export type Arrow = Pick<Move, "router" | "port" | "class" | "file" | "line">;

export interface Overlay {
  readonly isTrouble: boolean;
  /** The page numbers them from 1. */
  readonly arrows: readonly Arrow[];
  /** A word for each router that is ringed. */
  readonly marks: ReadonlyMap<number, string>;
  /** Where a packet goes wrong. */
  readonly fault?: SourceLine & { readonly kind: string };
  readonly pair?: readonly [source: number, destination: number];
  readonly caption: string;
}

const NOTHING: Overlay = { isTrouble: false, arrows: [], marks: new Map(), caption: "" };

/** The arrow that the pointer or the keyboard is on, in a table. */
export const pointedAt = signal<number | undefined>(undefined);
/** Which of the proof's examples of a failure is shown. */
export const failureShown = signal(0);

export function shownFailure({ failures }: VerifyResult): (typeof failures)[number] | undefined {
  return failures.at(failureShown.value) ?? failures.at(0);
}

function cycleOverlay(arrows: readonly Arrow[], caption: string): Overlay {
  return { ...NOTHING, isTrouble: true, arrows, caption };
}

function runOverlay({ deadlock, handler, router }: View): Overlay {
  if (deadlock) return cycleOverlay(deadlock.cycle, "Deadlock");
  const word = handler ? `packet ${handler.packet}` : "";
  const isMarked = handler ?? tab.value === "Debugger";
  return { ...NOTHING, marks: new Map(isMarked ? [[router.router, word]] : []) };
}

function proofOverlay(result: VerifyResult): Overlay | undefined {
  const failure = shownFailure(result);
  const cycle = result.cycle ?? result.livelock;
  if (!failure) return cycle ? cycleOverlay(cycle, "A cycle of channels") : undefined;
  const { path, router, kind, source, destination } = failure;
  return {
    isTrouble: true,
    arrows: path,
    marks: new Map([[router, kind]]),
    fault: failure,
    pair: [source, destination],
    caption: `${source} to ${destination} is not delivered`,
  };
}

function routeOverlay({ path, fault, source, destination }: RouteResult): Overlay {
  return {
    isTrouble: !!fault,
    arrows: path,
    marks: new Map(fault ? [[fault.router, fault.kind]] : []),
    fault,
    pair: [source, destination],
    caption: `The route from ${source} to ${destination}`,
  };
}

export const overlay = computed((): Overlay => {
  const route = currentCheck.value?.route && routeOverlay(currentCheck.value.route);
  if (view.value) return runOverlay(view.value);
  if (tab.value === "Route") return route ?? NOTHING;
  return (currentProof.value && proofOverlay(currentProof.value)) ?? route ?? NOTHING;
});
