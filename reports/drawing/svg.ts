import { toDecimals } from "../../support/index.js";
import type { Point } from "../../topology/index.js";
import { shortened } from "../svg-text.js";
import { type Drawing, MOST_CAPTIONS, colourOf, printable } from "./drawing.js";
import {
  type Bezier,
  Geometry,
  RADIUS,
  boundingBox,
  centreOf,
  direction,
  moved,
  pointOn,
} from "./geometry.js";
import { type Node, type Scene, buildScene } from "./scene.js";

const [MARGIN, LINE_HEIGHT, CHARACTER_WIDTH] = [24, 19, 6.7];
const [NAME_DROP, LONGEST_NAME] = [12, 24];
const WIRE = "#999999";

const escaped = (text: string): string =>
  printable(text).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
const short = (value: number): number => toDecimals(value, 1);
const at = ([x, y]: Point): string => `${short(x)},${short(y)}`;

function text(content: string, [x, y]: Point, attributes = ""): string {
  return `<text x="${short(x)}" y="${short(y)}"${attributes && ` ${attributes}`}>${escaped(content)}</text>`;
}

function line({ start, control, end }: Bezier): string {
  return `<path d="M${at(start)}Q${at(control)} ${at(end)}" fill="none"/>`;
}

function arrow(curve: Bezier, size: number): string {
  const heading = direction(curve.control, curve.end);
  const base = moved(curve.end, heading, -2.4 * size);
  const wing = (side: number): string => at(moved(base, [-heading[1], heading[0]], side * size));
  return `${line({ ...curve, end: base })}<polygon points="${at(curve.end)} ${wing(1)} ${wing(-1)}" stroke="none"/>`;
}

function badge(number: number, [x, y]: Point, colour: string): string {
  const style = `fill="white" font-size="${number < 100 ? 10 : 8}" font-weight="bold" text-anchor="middle"`;
  return `<circle cx="${short(x)}" cy="${short(y)}" r="8.5" fill="${colour}"/>${text(String(number), [x, y + 3.6], style)}`;
}

function shape(node: Node, [width, height]: Point, isMarked: boolean): string {
  const { kind, number } = node;
  const [x, y] = centreOf(node);
  const fill = isMarked ? "#F0E442" : kind === "terminal" ? "#DCEBF5" : "white";
  const paint = `fill="${fill}"${kind === "terminal" ? "" : ' stroke="#444444"'}`;
  const outline =
    kind === "hub" || kind === "box"
      ? `<rect x="${short(x - width)}" y="${short(y - height)}" width="${2 * width}" height="${short(2 * height)}" ${paint}/>`
      : `<circle cx="${short(x)}" cy="${short(y)}" r="${width}" ${paint}/>`;
  const label = String(number);
  const size = Math.min(kind === "terminal" ? 10 : 12, short((3.3 * width) / label.length));
  return outline + text(label, [x, y + 0.35 * size], size === 12 ? "" : `font-size="${size}"`);
}

const nameOf = ({ name = "" }: Node): string => shortened(name, LONGEST_NAME);
const nameCentre = (node: Node): Point => moved(centreOf(node), [0, 1], RADIUS + NAME_DROP);

function network({ strokes, marks }: Drawing, scene: Scene, geometry: Geometry): string[] {
  const markOf = ({ kind, number }: Node): string | undefined =>
    kind === "terminal" ? undefined : marks.get(number);
  const colours = strokes.map((stroke) => colourOf(stroke.class));
  const outline = 'stroke="white" stroke-width="3" paint-order="stroke"';
  const halo = `font-size="11" font-weight="bold" ${outline}`;
  const named = scene.nodes.filter(({ name }) => name);
  return [
    `<g stroke="${WIRE}" fill="${WIRE}" stroke-width="1.3">`,
    ...geometry.wires.map((curve, index) =>
      scene.wires[index].isTwoWay ? line(curve) : arrow(curve, 3),
    ),
    '</g><g text-anchor="middle">',
    ...scene.nodes.map((node) => shape(node, geometry.extentOf(node), markOf(node) !== undefined)),
    ...named.map((node) => text(nameOf(node), nameCentre(node), `font-size="11" ${outline}`)),
    "</g>",
    ...geometry.strokes.map(
      (curve, index) =>
        `<g class="stroke" stroke="${colours[index]}" fill="${colours[index]}" stroke-width="2.5">${arrow(curve, 4.4)}</g>`,
    ),
    ...geometry.strokes.map((curve, index) =>
      badge(index + 1, pointOn(curve, 0.38), colours[index]),
    ),
    ...scene.nodes.flatMap((node) =>
      (markOf(node)?.split(", ") ?? []).map((word, row) => {
        const drop = geometry.extentOf(node)[1] + 9 + 11 * row + (node.name ? NAME_DROP + 3 : 0);
        return text(word, moved(centreOf(node), [0.75 * RADIUS, drop], 1), halo);
      }),
    ),
  ];
}

/** The corners of a box round the network, with room for its marks. */
function measureBounds({ marks }: Drawing, { nodes }: Scene, geometry: Geometry): [Point, Point] {
  const points = [
    ...nodes.flatMap((node) =>
      [-1, 1].map((side) => moved(centreOf(node), geometry.extentOf(node), side)),
    ),
    ...nodes
      .filter(({ name }) => name)
      .flatMap((node) => {
        const half = (CHARACTER_WIDTH * nameOf(node).length) / 2;
        return [-half, half].map((by) => moved(nameCentre(node), [1, 0], by));
      }),
    ...[...geometry.wires, ...geometry.strokes].map((curve) => pointOn(curve, 0.5)),
  ];
  const [least, greatest] = boundingBox(points);
  return [moved(least, [1, 1], -8), moved(greatest, marks.size > 0 ? [14, 4] : [1, 1], 8)];
}

export function drawSvg(drawing: Drawing): string {
  const { title, strokes, topology } = drawing;
  const scene = buildScene(drawing);
  const geometry = new Geometry(scene, topology.blueprint.layout);
  const [[left, top], [right, bottom]] = measureBounds(drawing, scene, geometry);
  const captions = strokes.slice(0, MOST_CAPTIONS).map(({ caption }) => caption.slice(0, 160));
  if (strokes.length > MOST_CAPTIONS) captions.push(`and ${strokes.length - MOST_CAPTIONS} more`);
  const legendTop = MARGIN + 2 * LINE_HEIGHT + bottom - top + LINE_HEIGHT;
  const legend = captions.map((caption, index) => {
    const y = legendTop + index * LINE_HEIGHT;
    const key =
      index < MOST_CAPTIONS
        ? badge(index + 1, [MARGIN + 9, y - 4], colourOf(strokes[index].class))
        : "";
    return key + text(caption, [MARGIN + 26, y]);
  });
  const widths = [
    right - left,
    1.45 * CHARACTER_WIDTH * title.length,
    CHARACTER_WIDTH * scene.subtitle.length,
    ...captions.map((caption) => 26 + CHARACTER_WIDTH * caption.length),
  ];
  const width = Math.ceil(2 * MARGIN + Math.max(...widths));
  const height = Math.ceil(legendTop + captions.length * LINE_HEIGHT);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="Helvetica, Arial, sans-serif" font-size="12" role="img">`,
    `<title>${escaped(title)}</title>`,
    '<rect width="100%" height="100%" fill="white"/>',
    text(title, [MARGIN, MARGIN + 6], 'font-size="16" font-weight="bold"'),
    text(scene.subtitle, [MARGIN, MARGIN + 8 + LINE_HEIGHT]),
    `<g transform="translate(${at([MARGIN - left, MARGIN + 2 * LINE_HEIGHT - top])})">`,
    ...network(drawing, scene, geometry),
    "</g>",
    ...legend,
    "</svg>\n",
  ].join("\n");
}
