import type { Point } from "../../topology/index.js";
import { type Drawing, type Scene, colourOf, printable, sceneOf, subtitleOf } from "./drawing.js";

/** In pixels: between neighbouring routers, a router's radius, and round the picture. */
const [STEP, RADIUS, MARGIN] = [84, 15, 24];
const [LINE_HEIGHT, CHARACTER_WIDTH] = [19, 7.3];
const MOST_CAPTIONS = 64;

const escaped = (text: string): string =>
  printable(text).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
const at = ([x, y]: Point): string => `${x.toFixed(1)},${y.toFixed(1)}`;
const moved = ([x, y]: Point, [dx, dy]: Point, by: number): Point => [x + by * dx, y + by * dy];

function direction([x, y]: Point, [toX, toY]: Point): Point {
  const length = Math.hypot(toX - x, toY - y) || 1;
  return [(toX - x) / length, (toY - y) / length];
}

function text(content: string, [x, y]: Point, attributes = ""): string {
  return `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${attributes}>${escaped(content)}</text>`;
}

/** A quadratic curve. */
interface Curve {
  readonly start: Point;
  readonly control: Point;
  readonly end: Point;
}

const pathOf = ({ start, control, end }: Curve): string =>
  `M${at(start)} Q${at(control)} ${at(end)}`;

function pointOn({ start, control, end }: Curve, t: number): Point {
  const along = (axis: 0 | 1): number =>
    (1 - t) ** 2 * start[axis] + 2 * t * (1 - t) * control[axis] + t ** 2 * end[axis];
  return [along(0), along(1)];
}

class Picture {
  private readonly pixels: Map<number, Point>;

  constructor({ places }: Scene) {
    // The layout's y grows upwards.
    this.pixels = new Map([...places].map(([router, [x, y]]) => [router, [STEP * x, -STEP * y]]));
  }

  of(router: number): Point {
    return this.pixels.get(router) ?? [0, 0];
  }

  /** From rim to rim, `aside` pixels to the right. A link that would cross a router bows round it. */
  curve(from: number, to: number, aside: number): Curve {
    const [a, b] = [this.of(from), this.of(to)];
    const [dx, dy] = direction(a, b);
    const right: Point = [-dy, dx];
    const length = Math.hypot(b[0] - a[0], b[1] - a[1]);
    const isBlocked = [...this.pixels.values()].some(([x, y]) => {
      const along = (x - a[0]) * dx + (y - a[1]) * dy;
      return (
        along > RADIUS &&
        along < length - RADIUS &&
        Math.abs((x - a[0]) * dy - (y - a[1]) * dx) < RADIUS + 2
      );
    });
    const bow = isBlocked
      ? (from < to ? 1 : -1) * Math.min(0.95 * STEP, 2 * RADIUS + length / 7)
      : 0;
    const control = moved([(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], right, bow + aside);
    const rim = (centre: Point): Point =>
      moved(moved(centre, direction(centre, control), RADIUS + 1), right, aside / 2);
    return { start: rim(a), control, end: rim(b) };
  }
}

function arrow(curve: Curve, colour: string, width: number): string {
  const heading = direction(curve.control, curve.end);
  const base = moved(curve.end, heading, -3 - 3 * width);
  const wing = (side: number): string =>
    at(moved(base, [-heading[1], heading[0]], side * (2 + width)));
  return `<path d="${pathOf({ ...curve, end: base })}" fill="none" stroke="${colour}" stroke-width="${width}"/><polygon points="${at(curve.end)} ${wing(1)} ${wing(-1)}" fill="${colour}"/>`;
}

function badge(number: number, centre: Point, colour: string): string {
  const label = text(
    String(number),
    moved(centre, [0, 1], 3.6),
    `fill="white" font-size="${number < 100 ? 10 : 8}" font-weight="bold" text-anchor="middle"`,
  );
  return `<circle cx="${centre[0].toFixed(1)}" cy="${centre[1].toFixed(1)}" r="8.5" fill="${colour}"/>${label}`;
}

export function drawSvg(drawing: Drawing): string {
  const { title, strokes, marks } = drawing;
  const scene = sceneOf(drawing);
  const picture = new Picture(scene);
  const links = scene.links.map((link) => ({
    ...link,
    curve: picture.curve(link.from, link.to, 0),
  }));
  const uses = new Map<string, number>();
  const curves = strokes.map(({ router, next }) => {
    const earlier = uses.get(`${router} ${next}`) ?? 0;
    uses.set(`${router} ${next}`, earlier + 1);
    return picture.curve(router, next, 13 + 12 * Math.min(earlier, 3));
  });
  const network = [
    ...links.map(({ curve, isTwoWay }) =>
      isTwoWay
        ? `<path d="${pathOf(curve)}" fill="none" stroke="#BBBBBB" stroke-width="1.5"/>`
        : arrow(curve, "#BBBBBB", 1.5),
    ),
    ...[...scene.places.keys()].map((router) => {
      const centre = picture.of(router);
      const circle = `<circle cx="${centre[0].toFixed(1)}" cy="${centre[1].toFixed(1)}" r="${RADIUS}" fill="${marks.has(router) ? "#F0E442" : "white"}" stroke="#555555"/>`;
      return (
        circle +
        text(
          String(router),
          moved(centre, [0, 1], 4),
          `font-size="${router < 1000 ? 12 : 9}" text-anchor="middle"`,
        )
      );
    }),
    ...curves.map((curve, index) => arrow(curve, colourOf(strokes[index].class), 2.5)),
    ...curves.map((curve, index) =>
      badge(index + 1, pointOn(curve, 0.4), colourOf(strokes[index].class)),
    ),
    ...[...marks].map(([router, word]) =>
      text(word, moved(picture.of(router), [1, -1.2], RADIUS), 'font-size="11" font-weight="bold"'),
    ),
  ];

  const points = [
    ...[...scene.places.keys()].map((router) => picture.of(router)),
    ...[...links.map(({ curve }) => curve), ...curves].map((curve) => pointOn(curve, 0.5)),
  ];
  const extent = (axis: 0 | 1, pick: typeof Math.min): number =>
    points.reduce((most, point) => pick(most, point[axis]), points[0][axis]);
  const [left, top] = [extent(0, Math.min) - 2 * RADIUS, extent(1, Math.min) - 2.5 * RADIUS];
  const [right, bottom] = [extent(0, Math.max) + 8 * RADIUS, extent(1, Math.max) + 2 * RADIUS];
  const subtitle = subtitleOf(drawing, scene);
  const captions = strokes.slice(0, MOST_CAPTIONS).map(({ caption }) => caption.slice(0, 160));
  if (strokes.length > MOST_CAPTIONS) captions.push(`and ${strokes.length - MOST_CAPTIONS} more`);
  const legendTop = MARGIN + 2 * LINE_HEIGHT + bottom - top + LINE_HEIGHT;
  const legend = captions.map((caption, index) => {
    const y = legendTop + index * LINE_HEIGHT;
    return (
      (index < MOST_CAPTIONS
        ? badge(index + 1, [MARGIN + 9, y - 4], colourOf(strokes[index].class))
        : "") + text(caption, [MARGIN + 26, y], 'font-size="12"')
    );
  });
  const width = Math.ceil(
    2 * MARGIN +
      Math.max(
        right - left,
        1.45 * CHARACTER_WIDTH * title.length,
        ...[subtitle, ...captions].map((line) => 26 + 0.92 * CHARACTER_WIDTH * line.length),
      ),
  );
  const height = Math.ceil(legendTop + captions.length * LINE_HEIGHT);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="Helvetica, Arial, sans-serif" role="img">`,
    `<title>${escaped(title)}</title>`,
    '<rect width="100%" height="100%" fill="white"/>',
    text(title, [MARGIN, MARGIN + 6], 'font-size="16" font-weight="bold"'),
    text(subtitle, [MARGIN, MARGIN + 8 + LINE_HEIGHT], 'font-size="12"'),
    `<g transform="translate(${at([MARGIN - left, MARGIN + 2 * LINE_HEIGHT - top])})">`,
    ...network,
    "</g>",
    ...legend,
    "</svg>\n",
  ].join("\n");
}
