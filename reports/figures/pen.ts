/** The style of each curve in a figure, and its line of the legend. */
import { type LineOptions, type Markish, dot, line, ruleX } from "@observablehq/plot";
import { BLUE, MARGIN, type Sheet, VERMILION } from "./sheet.js";

/** Okabe and Ito's palette, without its yellow, which is lost on white. */
const COLOURS = [BLUE, VERMILION, "#009E73", "#000000", "#CC79A7", "#E69F00", "#56B4E9"];
const SYMBOLS = ["circle", "square", "triangle", "diamond", "cross", "star", "wye"] as const;
const DASHES = [undefined, "6,2.5", "2.5,2", "8,2,2,2", "11,3"];
export const MOST_CURVES = COLOURS.length * SYMBOLS.length;

/** The end of an interval's bar. Plot's own marker needs an id, and a feature that older viewers lack. */
const CAP: { draw(path: Record<"moveTo" | "lineTo", (x: number, y: number) => void>): void } = {
  draw(path) {
    path.moveTo(-2.5, 0);
    path.lineTo(2.5, 0);
  },
};

export type Pair = readonly [x: number, y: number];
export type Bar = readonly [load: number, mean: number, halfInterval: number | null];

/** Draws in one curve's style. No two of the first `MOST_CURVES` share both colour and marker. */
export class Pen {
  private readonly colour: string;
  private readonly stroke: LineOptions;

  constructor(private readonly at: number) {
    this.colour = COLOURS[at % COLOURS.length];
    this.stroke = { stroke: this.colour, strokeLinecap: "butt" };
  }

  line(points: readonly Pair[], style?: "solid"): Markish {
    const strokeDasharray = style ? undefined : DASHES[this.at % DASHES.length];
    return line(points, { ...this.stroke, strokeWidth: 1.3, strokeDasharray });
  }

  /** Wide and pale, so that a curve can be read on top of it. */
  band(points: readonly Pair[]): Markish {
    return line(points, { ...this.stroke, strokeWidth: 4, strokeOpacity: 0.3 });
  }

  dotted(points: readonly Pair[]): Markish {
    return line(points, { stroke: this.colour, strokeWidth: 1, strokeDasharray: "0.1,2.5" });
  }

  markers(points: readonly Pair[], isHollow = false): Markish {
    const { at, colour } = this;
    const symbol = SYMBOLS[(at + Math.floor(at / COLOURS.length)) % SYMBOLS.length];
    const fill = isHollow ? "white" : colour;
    return dot(points, { symbol, r: 2.4, fill, stroke: colour, strokeWidth: 0.9 });
  }

  /** Error bars, cut off at the ends of the axis. */
  intervals(bars: readonly Bar[], top: number): Markish {
    const spans = bars.flatMap(([x, y, half]) =>
      half ? [{ x, y1: Math.max(0, y - half), y2: Math.min(top, y + half) }] : [],
    );
    const style = { stroke: this.colour, strokeWidth: 0.9 };
    const ends = spans.flatMap(({ x, y1, y2 }) => [y1, y2].map((y) => [x, y]));
    return [
      ruleX(spans, { x: "x", y1: "y1", y2: "y2", ...style }),
      dot(ends, { symbol: CAP, ...style }),
    ];
  }
}

/** Where the legend's text begins. */
export const KEY_WIDTH = MARGIN + 40;

/** `sample` is given the points for a short line, and for one marker on it. */
export function addKey(
  sheet: Sheet,
  label: string,
  sample: (line: Pair[], markers: Pair[]) => Markish[],
): void {
  const marks = sample(
    [
      [MARGIN, 7],
      [KEY_WIDTH - 6, 7],
    ],
    [[MARGIN + 17, 7]],
  );
  sheet.plot({ height: 14, axis: null, x: { type: "identity" }, y: { type: "identity" }, marks });
  sheet.y -= 14;
  sheet.write(label, 10.5, "", KEY_WIDTH);
}
