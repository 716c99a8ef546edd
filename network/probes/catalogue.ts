/** The optional probes. A new one adds its switch, its field of the result and its line here. */
import type { Labels } from "../sources/labels.js";
import { type Fairness, fairnessProbe } from "./fairness.js";
import { type Groups, groupProbe } from "./groups.js";
import { type Messages, messageProbe } from "./messages.js";
import { type Occupancy, occupancyProbe } from "./occupancy.js";
import type { ProbeKind } from "./probe.js";
import { type Stalls, stallProbe } from "./stalls.js";
import { type TerminalFigures, terminalProbe } from "./terminals.js";
import { type Window, type WindowOptions, windowProbe } from "./windows.js";

export interface ProbeSwitches {
  /** The length of each window, if the run is also measured as a series of windows. A controller needs them. */
  readonly windowCycles?: number;
  readonly fairness?: boolean;
  readonly occupancy?: boolean;
  readonly stalls?: boolean;
}

export interface ProbeFigures extends Groups {
  /** With `messageFlits`: the messages that were created in the window. */
  readonly messages?: Messages;
  /** With `windowCycles`: each whole window from cycle 0 to the end of the measured one. */
  readonly windows?: readonly Window[];
  /** With `fairness`. */
  readonly fairness?: Fairness;
  /** With `occupancy`, unless the run ended in its warm-up. It covers the same cycles as `acceptedLoad`. */
  readonly occupancy?: Occupancy;
  /** With `stalls`, over the same cycles. */
  readonly stalls?: Stalls;
}

/** The switches, and what the traffic and the simulation itself ask for. */
export interface ProbeOptions extends ProbeSwitches, WindowOptions {
  readonly messagePackets?: number;
  readonly labels?: Labels;
  readonly isDetailed?: boolean;
}

/** `terminals` belongs to a run's details, and not to its result. */
export type ProbeReadings = ProbeFigures & { terminals?: TerminalFigures };

/** In the order of their fields in the result, and of their rows in each section of the report. */
export const PROBES: readonly ProbeKind<ProbeOptions, ProbeReadings>[] = [
  messageProbe,
  groupProbe,
  windowProbe,
  fairnessProbe,
  occupancyProbe,
  stallProbe,
  terminalProbe,
];
