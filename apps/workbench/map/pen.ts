/** Drawing on a canvas in the picture's own units, and in the theme's colours. */
import { type WireCurve, direction, moved } from "../../../reports/index.js";
import type { Point } from "../../../topology/index.js";
import type { Viewport } from "./viewport.js";

const COLOURS = [
  "canvas",
  "ink",
  "quiet",
  "wire",
  "node",
  "terminal",
  "accent",
  "accent-soft",
  "bad",
  "bad-soft",
  "on-accent",
] as const;
type Colours = Readonly<Record<(typeof COLOURS)[number], string>>;

export interface Palette extends Colours {
  /** The colours of a channel from idle to full, and the colours that packets take in turn. */
  readonly loads: readonly string[];
  readonly packets: readonly string[];
}

export function readPalette(): Palette {
  const style = getComputedStyle(document.documentElement);
  const read = (name: string): string => style.getPropertyValue(`--${name}`).trim();
  return {
    ...(Object.fromEntries(COLOURS.map((name) => [name, read(name)])) as Colours),
    loads: read("loads").split(/\s*,\s*/),
    packets: read("packets").split(/\s*,\s*/),
  };
}

export class Pen {
  readonly scale: number;

  /** It clears the canvas, and sizes it to its place on the page. */
  constructor(
    readonly context: CanvasRenderingContext2D,
    private readonly viewport: Viewport,
    private readonly size: Point,
    readonly palette: Palette,
  ) {
    const { canvas } = context;
    const { offset, scale } = viewport;
    const ratio = devicePixelRatio;
    const [width, height] = size.map((length) => Math.round(ratio * length));
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    context.resetTransform();
    context.clearRect(0, 0, width, height);
    context.setTransform(ratio * scale, 0, 0, ratio * scale, ratio * offset[0], ratio * offset[1]);
    Object.assign(context, { lineCap: "round", textAlign: "center", textBaseline: "middle" });
    this.scale = scale;
  }

  /** A length that shrinks with the picture, but not below `pixels`. */
  atLeast(length: number, pixels: number): number {
    return Math.max(length, pixels / this.scale);
  }

  isOnShow(point: Point, margin: number): boolean {
    const { offset, scale } = this.viewport;
    return [0, 1].every((axis) => {
      const pixel = offset[axis] + scale * point[axis];
      return pixel > -margin * scale && pixel < this.size[axis] + margin * scale;
    });
  }

  /** Each curve is stroked by itself, as one path of many that cross is far slower to draw. */
  curves(all: readonly WireCurve[], colour: string, width: number, dashes: number[] = []): void {
    const { context } = this;
    Object.assign(context, { strokeStyle: colour, lineWidth: width });
    context.setLineDash(dashes);
    for (const { start, control, end } of all) {
      context.beginPath();
      context.moveTo(...start);
      context.quadraticCurveTo(...control, ...end);
      context.stroke();
    }
    context.setLineDash([]);
  }

  arrowhead({ control, end }: WireCurve, colour: string, size: number): void {
    const { context } = this;
    const [dx, dy] = direction(control, end);
    const base = moved(end, [dx, dy], -2.2 * size);
    context.fillStyle = colour;
    context.beginPath();
    context.moveTo(...end);
    for (const side of [size, -size]) context.lineTo(...moved(base, [-dy, dx], side));
    context.fill();
  }

  disc([x, y]: Point, radius: number, colour: string): void {
    this.context.fillStyle = colour;
    this.context.beginPath();
    this.context.arc(x, y, radius, 0, 2 * Math.PI);
    this.context.fill();
  }

  /** With a `halo`, it can be read over lines. */
  text(
    text: string,
    [x, y]: Point,
    size: number,
    colour: string,
    weight = 400,
    halo = false,
  ): void {
    const { context } = this;
    context.font = `${weight} ${size.toFixed(1)}px system-ui, sans-serif`;
    if (halo) {
      context.strokeStyle = this.palette.canvas;
      context.lineWidth = size / 3;
      context.lineJoin = "round";
      context.strokeText(text, x, y + 0.05 * size);
    }
    context.fillStyle = colour;
    context.fillText(text, x, y + 0.05 * size);
  }
}
