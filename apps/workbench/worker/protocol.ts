/** The messages between the page and a worker. */
import type { Progress } from "../../../analysis/index.js";
import type { RunResult } from "../../../experiments/index.js";
import type { Graph } from "../../../topology/index.js";

/** What a task may report before it has finished. */
export interface Report {
  readonly progress?: Progress;
  /** A point of a curve, as soon as it is measured. */
  readonly point?: RunResult;
}

export interface Context {
  readonly report: (report: Report) => void;
  /** Whether the page has asked for a pause. It can change only while the task awaits. */
  readonly isPaused: () => boolean;
}

export type Request = { readonly task: string; readonly input: unknown } | "pause";

export type Reply =
  { readonly report: Report } | { readonly output: unknown } | { readonly problem: string };

/** A tab that takes much more is ended by the browser, and the user's page with it. */
export const HOST = { memoryBytes: 2 ** 30 } as const;

/** An input's number; or for an output that leads to a terminal, its number after all the inputs. */
export type Channel = number;

export function channelOf({ inputPeer, outputPeer }: Graph, output: number): Channel {
  return outputPeer[output] >= 0 ? outputPeer[output] : inputPeer.length + output;
}

/** The fields of a flit's record. Places run from 0 to 1 along its channel, and lanes from 0 to 1 across it. */
export const FLIT = {
  channel: 0,
  place: 1,
  /** A cycle later, if nothing but its crossing moves it. */
  nextPlace: 2,
  lane: 3,
  /** Its packet's number, modulo `packets`, which a 32-bit float holds exactly. */
  packet: 4,
  isHead: 5,
  width: 6,
  packets: 2 ** 24,
} as const;
