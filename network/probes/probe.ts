/** A probe measures something that only some runs ask for. Each is one file here, and a line in `catalogue.ts`. */
import type { Packet } from "../../router/index.js";
import type { Arena, Cell } from "../../support/index.js";
import type { RunStatus } from "../measurement/verdict.js";
import type { MeasuredWindow } from "../measurement/window.js";
import type { Network } from "../network.js";

export interface ProbeContext {
  /** A probe keeps its changing state here, so that the debugger can step back through it. */
  readonly arena: Arena;
  readonly network: Network;
  readonly window: MeasuredWindow;
  /** The packets come from a list or a trace. Such a run is measured until its last packet arrives, even past the window. */
  readonly isListed: boolean;
  /** The field of a packet's record from which the run's latency is timed. */
  readonly latencyStart: Packet;
}

export interface RunTotals {
  /** The cycles that loads are measured over, and the mean number of terminals that worked in them. */
  readonly cycles: number;
  readonly terminals: number;
  /** The run saw all of the window's packets to their end, so their latencies are a fair sample. */
  readonly hasLatency: boolean;
  /** The window's packets that are still under way. */
  readonly unfinished: number;
}

/** A probe defines only the hooks that it needs. `Figures` are the fields that it adds to the result. */
export interface Probe<Figures> {
  /** `packet` is the offset of the packet's record in `data`. */
  delivered?(data: Int32Array, packet: number, now: number): void;
  dropped?(data: Int32Array, packet: number, now: number): void;
  /** Forgets everything so far. It is called again if the run extends its warm-up. */
  beginWindow?(): void;
  endWindow?(): void;
  /** Called after each measured cycle that leaves a packet in the network. The run then advances one cycle at a time. */
  afterCycle?(): void;
  /** Called whenever the run pauses between cycles, which it does no later than the start of `dueCycle`. */
  betweenCycles?(): void;
  dueCycle?(): number;
  /** Figures of the measured cycles, read as those end. For a run that ends sooner, they are read then. */
  windowFigures?(cycles: number, isPastWarmup: boolean): Figures;
  /** Figures that need the drain too, read when the run ends. */
  finalFigures?(totals: RunTotals): Figures;
}

/** A heading and its text. The report leaves out a row that is `false` or `undefined`. */
export type ReportRow = string[] | false | undefined;

/** The lines that a probe or an event adds to a run's text report. It is shown every result, even one that lacks its figures. */
export interface ReportPart<Figures> {
  /** Puts the rows after the latencies, or after the bottleneck. By default they come last. */
  readonly section?: "latency" | "resources";
  rows?(result: Figures): ReportRow[];
  /** Each is a list of lines, shown after all the rows. */
  tables?(result: Figures & { readonly status: RunStatus }): string[][];
}

export interface ProbeKind<Options, Figures> extends ReportPart<Figures> {
  /** Gives nothing unless the options ask for this probe. */
  create(context: ProbeContext, options: Options): Probe<Figures> | undefined;
  /** The columns that it adds to a sweep's CSV file, if this result has its figures. */
  columns?(result: Figures): Record<string, Cell> | undefined;
}
