/** A network with some of its channels picked out, apart from any file format. */
import type { Topology } from "../../topology/index.js";

/** A channel to be picked out, and what to say of it. */
export interface Stroke {
  readonly router: number;
  readonly port: number;
  readonly class: number;
  readonly caption: string;
}

export interface Drawing {
  readonly topology: Topology;
  readonly title: string;
  readonly subtitle: string;
  /** The strokes are numbered from 1, in this order. */
  readonly strokes: readonly Stroke[];
  /** Routers to be marked, and a word for each. */
  readonly marks: ReadonlyMap<number, string>;
}

export const MOST_CAPTIONS = 64;

/** From Okabe and Ito's palette for colour-blind readers, by class. */
const CLASS_COLOURS = ["#D55E00", "#0072B2", "#009E73", "#CC79A7"];

export function colourOf(vcClass: number): string {
  return CLASS_COLOURS[vcClass % CLASS_COLOURS.length];
}

/** Users' text, with nothing in it that a file format could take for its own. */
export function printable(text: string): string {
  return text.replace(/\s+/g, " ").replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD");
}
