/** One SVG file, built from the top down. It has no style sheet and no ids, so editors and pages take it as it is. */
import { type PlotOptions, type ScaleOptions, plot } from "@observablehq/plot";
import { toDecimals } from "../../support/index.js";
import { escaped, wrapped } from "../svg-text.js";

/** In the figure's units. A column is 3.5 inches, at which the text is 7 to 8.5 points. */
export const [COLUMN, TWO_COLUMNS, MARGIN] = [360, 740, 8];
const POINTS_PER_UNIT = 0.7;
export const [INK, GREY, BLUE, VERMILION] = ["#111111", "#555555", "#0072B2", "#D55E00"];
export const AXIS = { labelAnchor: "center", labelArrow: "none", tickSize: 4 } as const;

/** A vertical axis from 0, with grid lines. */
export function yAxis(label: string, top: number, ticks: number): ScaleOptions {
  return { ...AXIS, label, domain: [0, top], ticks, grid: true, labelOffset: 45 };
}

export const short = (value: number): number => toDecimals(value, 2);

export function text(content: string, x: number, y: number, attributes = ""): string {
  return `<text x="${short(x)}" y="${short(y)}" ${attributes}>${escaped(content)}</text>`;
}

/** The little of an element that is used here. */
interface Drawn {
  readonly children: Iterable<{ readonly tagName: string; readonly outerHTML: string }>;
}

export class Sheet {
  /** How far down it has been filled. */
  y = MARGIN - 4;
  private readonly parts: string[] = [];

  constructor(
    private readonly dom: object,
    private readonly title: string,
    readonly width = COLUMN,
    /** For a paper, whose caption takes the place of the title and the notes. */
    readonly isBare = false,
  ) {
    if (!isBare) this.write(title, 12, 'font-weight="bold"');
  }

  /** Adds markup whose origin is the left end of the line that has been reached. */
  add(markup: string, height: number): void {
    this.parts.push(`<g transform="translate(0,${short(this.y)})">${markup}</g>`);
    this.y += height;
  }

  write(content: string, size: number, attributes = "", left = MARGIN): void {
    const ems = (this.width - MARGIN - left) / size / (attributes.includes("bold") ? 1.08 : 1);
    for (const line of wrapped(content, ems))
      this.add(text(line, left, size, `font-size="${size}" ${attributes}`), 1.25 * size);
  }

  note(content: string, left = MARGIN): void {
    if (content) this.write(content, 10, `fill="${GREY}"`, left);
  }

  /** A short note, against the right margin. */
  aside(content: string): void {
    const style = `font-size="10" fill="${GREY}" text-anchor="end"`;
    this.add(text(content, this.width - MARGIN, 10, style), 12.5);
  }

  plot(options: PlotOptions & { readonly height: number }): void {
    const margins = { marginLeft: 54, marginRight: 16, marginTop: 12, marginBottom: 38 };
    // Plot's type for a document is the DOM's, which only the workbench is checked with.
    const all = { document: this.dom as never, width: this.width, ...margins, ...options };
    const markup = [...(plot(all) as Drawn).children]
      .filter(({ tagName }) => tagName.toLowerCase() !== "style")
      .map(({ outerHTML }) => outerHTML)
      .join("\n")
      .replaceAll("currentColor", INK);
    this.add(`<g text-anchor="middle">${markup}</g>`, options.height);
  }

  finish(): string {
    const [width, height] = [this.width, Math.ceil(this.y + MARGIN)];
    const size = `width="${short(POINTS_PER_UNIT * width)}pt" height="${short(POINTS_PER_UNIT * height)}pt"`;
    return [
      `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${width} ${height}" font-family="Helvetica, Arial, sans-serif" font-size="11" fill="${INK}" role="img">`,
      `<title>${escaped(this.title)}</title>`,
      `<rect width="${width}" height="${height}" fill="white"/>`,
      ...this.parts,
      "</svg>\n",
    ].join("\n");
  }
}
