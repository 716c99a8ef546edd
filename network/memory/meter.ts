/** Measures the accesses of a memory system, and how busy its processors and memories are. */
import { type Arena, consecutive, maximum, sum } from "../../support/index.js";
import { LatencyMeter, type RoundTrip } from "../measurement/latency.js";
import type { MeasuredWindow } from "../measurement/window.js";
import type { MachineDesign } from "./design.js";

export interface AccessFigures {
  /** The accesses that were served in the window. */
  readonly completed: number;
  /** From issue to the reply's arrival; for a posted write, to the end of its service. */
  readonly roundTrip: RoundTrip | null;
}

/** Means and rates are over the window, or over the whole of a run that has a set number of accesses. */
export interface MachineFigures {
  readonly processors: number;
  readonly memories: number;
  /** The cycle in which the last access was completed; `null` unless there is a set number, and all were. */
  readonly completionCycle: number | null;
  /** Accesses served in a cycle, by all the memories. */
  readonly bandwidth: number;
  readonly reads: AccessFigures;
  readonly writes: AccessFigures;
  /** Accesses that await a reply, in the whole machine. */
  readonly meanOutstanding: number;
  /** Packets that have left one terminal and not reached another. */
  readonly meanInNetwork: number;
  /** The share of the time in which a processor is neither stalled nor finished. */
  readonly processorUtilisation: number;
  /** The share in which a module is serving, or waiting out its least interval. */
  readonly memoryUtilisation: number;
  readonly busiestMemory: { readonly terminal: number; readonly utilisation: number };
  /** Accesses in the whole run. One is lost if its request or its reply is dropped. */
  readonly totals: Readonly<Record<"issued" | "served" | "answered" | "lost", number>>;
}

type Span = MeasuredWindow["span"];

function overlap({ start, end }: Span, from: number, to: number): number {
  return Math.max(0, Math.min(end, to) - Math.max(start, from));
}

/** A count that rises and falls, and its sum over the cycles of the window. */
class RunningCount {
  private readonly state: { value: number; since: number; sum: number };
  private readonly span: Span;

  constructor(arena: Arena, window: MeasuredWindow) {
    this.state = arena.keep({ value: 0, since: 0, sum: 0 });
    this.span = window.span;
    window.listen({ restarted: () => (this.state.sum = 0) });
  }

  change(by: number, now: number): void {
    const { state } = this;
    state.sum = this.sumUntil(now);
    state.since = now;
    state.value += by;
  }

  sumUntil(now: number): number {
    const { value, since, sum } = this.state;
    return sum + value * overlap(this.span, since, now);
  }
}

export class AccessMeter {
  readonly outstanding: RunningCount;
  readonly inNetwork: RunningCount;
  readonly working: RunningCount;
  readonly totals: Record<keyof MachineFigures["totals"], number>;
  private readonly counts: { served: number; lastCompletion: number };
  /** The round trips of reads, and of writes. */
  private readonly trips: LatencyMeter[];
  /** By terminal: the cycles for which it has been booked, and the end of the latest booking. */
  private readonly busy: Float64Array;
  private readonly busyUntil: Float64Array;
  private readonly span: Span;

  constructor(
    arena: Arena,
    private readonly design: MachineDesign,
    window: MeasuredWindow,
    terminals: number,
  ) {
    const span = (this.span = window.span);
    [this.outstanding, this.inNetwork, this.working] = [0, 1, 2].map(
      () => new RunningCount(arena, window),
    );
    this.totals = arena.keep({ issued: 0, served: 0, answered: 0, lost: 0 });
    this.counts = arena.keep({ served: 0, lastCompletion: 0 });
    this.trips = [0, 1].map(() => new LatencyMeter(arena, window));
    [this.busy, this.busyUntil] = [0, 1].map(() => arena.floats(terminals));
    // A service that is under way was booked only as far as the window's old end.
    const bookFrom = (cycle: number): void =>
      this.busyUntil.forEach((until, at) => (this.busy[at] += overlap(span, cycle, until)));
    window.listen({
      doubled: () => bookFrom(span.end - window.cycles / 2),
      restarted: () => {
        this.counts.served = 0;
        this.busy.fill(0);
        bookFrom(span.start);
      },
    });
  }

  started(terminal: number, now: number): void {
    const until = now + Math.max(this.design.service, this.design.interval);
    this.busy[terminal] += overlap(this.span, now, (this.busyUntil[terminal] = until));
  }

  served(now: number): void {
    this.totals.served++;
    this.counts.served += overlap(this.span, now, now + 1);
  }

  completed(isWrite: boolean, issued: number, served: number, now: number): void {
    this.trips[Number(isWrite)].add(served, now - issued);
    this.counts.lastCompletion = now;
  }

  /** `now` is the next cycle to be simulated. */
  figures(now: number, isFinished: boolean, isSteady: boolean): MachineFigures {
    const { span, counts } = this;
    const { processors, memories } = this.design;
    const cycles = Math.max(1, overlap(span, 0, now));
    const shares = consecutive(memories.first, memories.count).map(
      (terminal) => (this.busy[terminal] - overlap(span, now, this.busyUntil[terminal])) / cycles,
    );
    const most = maximum(shares);
    const [reads, writes] = this.trips.map((trips) => ({
      completed: trips.packets,
      roundTrip: isSteady ? trips.roundTrip() : null,
    }));
    return {
      processors: processors.count,
      memories: memories.count,
      completionCycle: isFinished ? counts.lastCompletion : null,
      bandwidth: counts.served / cycles,
      reads,
      writes,
      meanOutstanding: this.outstanding.sumUntil(now) / cycles,
      meanInNetwork: this.inNetwork.sumUntil(now) / cycles,
      processorUtilisation: this.working.sumUntil(now) / cycles / processors.count,
      memoryUtilisation: sum(shares) / memories.count,
      busiestMemory: { terminal: memories.first + shares.indexOf(most), utilisation: most },
      totals: { ...this.totals },
    };
  }
}
