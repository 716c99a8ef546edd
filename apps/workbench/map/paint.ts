/** The network, what is highlighted on it, and the flits. */
import {
  type WireCurve,
  beside,
  direction,
  moved,
  pointOn,
  reversed,
} from "../../../reports/index.js";
import type { Overlay } from "../state/overlay.js";
import type { Line, Picture, Shape } from "../worker/picture.js";
import { type Channel, FLIT } from "../worker/protocol.js";
import type { Pair } from "../workspace/workspace.js";
import type { Pen } from "./pen.js";
import type { Target } from "./targets.js";

export interface Scenery {
  readonly overlay: Overlay;
  readonly pair: Pair;
  readonly failed: readonly Channel[];
  /** Present during a run. */
  readonly loads?: Float32Array;
  readonly pointedAt?: number;
  readonly hovered?: Target;
}

/** Each direction of a two-way line lies this far to its right. */
const LANE = 3.4;
/** Text of fewer pixels than this is left out. */
const LEAST_TEXT = 6.5;
const LONGEST_NAME = 24;
/** The height that a name takes below its router. */
const NAME_ROOM = 14;

interface ChannelCurves {
  readonly byChannel: Map<Channel, WireCurve>;
  /** By `router:port`, leaving out stubs. */
  readonly byPort: Map<string, WireCurve>;
}

const curvesByPicture = new WeakMap<Picture, ChannelCurves>();

/** The curve along which each channel runs. */
function channelCurves(picture: Picture): ChannelCurves {
  const known = curvesByPicture.get(picture);
  if (known) return known;
  const courses: ChannelCurves = { byChannel: new Map(), byPort: new Map() };
  for (const { curve, ways, isStub } of picture.lines) {
    ways.forEach(({ channel, router, port }, at) => {
      const course = beside(at === 0 ? curve : reversed(curve), ways.length > 1 ? LANE : 0);
      courses.byChannel.set(channel, course);
      if (!isStub) courses.byPort.set(`${router}:${port}`, course);
    });
  }
  curvesByPicture.set(picture, courses);
  return courses;
}

function paintLines(pen: Pen, picture: Picture, { failed, loads, hovered }: Scenery): void {
  const { palette } = pen;
  const dead = new Set(failed);
  const hasFailed = ({ ways }: Line): boolean => ways.some(({ channel }) => dead.has(channel));
  const working = picture.lines.filter((line) => !hasFailed(line));
  if (hovered && "ways" in hovered)
    pen.curves([hovered.curve], palette["accent-soft"], pen.atLeast(13, 8));
  if (loads) {
    const steps = palette.loads.map((): WireCurve[] => []);
    for (const { channel } of working.flatMap(({ ways }) => ways)) {
      const course = channelCurves(picture).byChannel.get(channel);
      if (course)
        steps[Math.min(steps.length - 1, Math.round(loads[channel] * steps.length))].push(course);
    }
    steps.forEach((curves, step) =>
      pen.curves(curves, palette.loads[step], pen.atLeast(step > 0 ? 3 : 1.5, 0.7)),
    );
  } else {
    const curves = working.filter(({ isStub }) => !isStub).map(({ curve }) => curve);
    pen.curves(curves, palette.wire, pen.atLeast(1.5, 0.8));
  }
  for (const { curve, ways, isStub } of pen.scale > 0.25 ? working : [])
    if (ways.length === 1 && !isStub) pen.arrowhead(curve, palette.wire, 3.2);
  for (const { curve } of picture.lines.filter((line) => hasFailed(line) && !line.isStub)) {
    pen.curves([curve], palette.bad, pen.atLeast(1.5, 1), [pen.atLeast(2, 1), pen.atLeast(5, 3)]);
    pen.text("×", pointOn(curve, 0.5), pen.atLeast(24, 13), palette.bad, 700, true);
  }
}

function paintShape(pen: Pen, shape: Shape, fill: string, stroke: string, isBold: boolean): void {
  const { context, palette } = pen;
  const { kind, number, name, centre, extent } = shape;
  const [[x, y], [width, height]] = [centre, extent];
  if (!pen.isOnShow(centre, height + 100)) return;
  context.fillStyle = fill;
  context.strokeStyle = stroke;
  context.lineWidth = isBold ? pen.atLeast(2.6, 2) : pen.atLeast(1.2, 0.5);
  context.beginPath();
  if (kind === "hub" || kind === "box")
    context.roundRect(x - width, y - height, 2 * width, 2 * height, 4);
  else context.arc(x, y, width, 0, 2 * Math.PI);
  context.fill();
  context.stroke();
  const size = Math.min(kind === "terminal" ? 12 : 15, (3 * width) / String(number).length);
  if (size * pen.scale >= LEAST_TEXT) pen.text(String(number), centre, size, palette.ink);
  if (!name || 12 * pen.scale < LEAST_TEXT) return;
  const short = name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name;
  pen.text(short, [x, y + height + 10], 12, palette.quiet, 400, true);
}

/** The colours of the overlay: red for trouble, and otherwise the accent. */
function highlight({ palette }: Pen, { isTrouble }: Overlay): { strong: string; soft: string } {
  const name = isTrouble ? "bad" : "accent";
  return { strong: palette[name], soft: palette[`${name}-soft`] };
}

function paintArrows(pen: Pen, picture: Picture, { overlay, pointedAt, loads }: Scenery): void {
  const { strong, soft } = highlight(pen, overlay);
  const uses = new Map<string, number>();
  const placed = overlay.arrows.flatMap(({ router, port }, at) => {
    const key = `${router}:${port}`;
    const [course, earlier] = [channelCurves(picture).byPort.get(key), uses.get(key) ?? 0];
    uses.set(key, earlier + 1);
    // During a run, an arrow keeps clear of the flits.
    return course && earlier < 2
      ? [{ curve: beside(course, (loads ? 13 : 0) + 14 * earlier), at }]
      : [];
  });
  const width = pen.atLeast(loads ? 2 : 3, 1.6);
  for (const { curve, at } of placed) {
    if (at === pointedAt) pen.curves([curve], soft, 6 * width);
    const end = moved(curve.end, direction(curve.end, curve.control), 2 * width);
    pen.curves([{ ...curve, end }], strong, width);
    pen.arrowhead(curve, strong, 1.8 * width);
  }
  if (!overlay.isTrouble || pen.scale < 0.3) return;
  const radius = pen.atLeast(8, 7);
  for (const { curve, at } of placed) {
    const centre = pointOn(curve, 0.4);
    pen.disc(centre, radius, strong);
    const size = radius * (at < 99 ? 1.3 : 0.95);
    pen.text(String(at + 1), centre, size, pen.palette["on-accent"], 700);
  }
}

const markOf = ({ kind, number }: Shape, { marks }: Overlay): string | undefined =>
  kind === "terminal" ? undefined : marks.get(number);

export function paintNetwork(pen: Pen, picture: Picture, scenery: Scenery): void {
  const { palette } = pen;
  const { overlay, hovered } = scenery;
  const pair = overlay.pair ?? (scenery.loads || overlay.isTrouble ? [] : scenery.pair);
  const { strong, soft } = highlight(pen, overlay);
  paintLines(pen, picture, scenery);
  for (const shape of picture.shapes) {
    const isEnd = shape.terminal !== undefined && isAtEnd(shape, pair);
    if (markOf(shape, overlay) !== undefined) paintShape(pen, shape, soft, strong, true);
    else if (isEnd || shape === hovered)
      paintShape(pen, shape, palette["accent-soft"], palette.accent, isEnd);
    else if (shape.kind === "terminal")
      paintShape(pen, shape, palette.terminal, palette.terminal, false);
    else paintShape(pen, shape, palette.node, palette.quiet, false);
  }
  paintArrows(pen, picture, scenery);
}

/** Paints the overlay's words, which go over the flits. */
export function paintWords(pen: Pen, { shapes }: Picture, overlay: Overlay): void {
  const size = pen.atLeast(12, 11);
  const { strong } = highlight(pen, overlay);
  for (const shape of overlay.marks.size > 0 ? shapes : []) {
    const word = markOf(shape, overlay);
    const drop = shape.extent[1] + (shape.name ? NAME_ROOM : 0) + 0.9 * size;
    if (word) pen.text(word, moved(shape.centre, [0, 1], drop), size, strong, 600, true);
  }
}

/** A terminal that is drawn twice sends from one place, and receives at the other. */
function isAtEnd({ terminal, end }: Shape, [source, destination]: Pair): boolean {
  return (end !== "sink" && terminal === source) || (end !== "source" && terminal === destination);
}

/** `phase` runs from 0 to 1 through the cycle. */
export function paintFlits(pen: Pen, picture: Picture, flits: Float32Array, phase: number): void {
  const { context, palette } = pen;
  const { byChannel } = channelCurves(picture);
  const radius = pen.atLeast(3.6, 1.2);
  const isTiny = radius * pen.scale < 2;
  // From the back, so that a head lies over its body.
  for (let at = flits.length - FLIT.width; at >= 0; at -= FLIT.width) {
    const course = byChannel.get(flits[at + FLIT.channel]);
    if (!course) continue;
    const place =
      flits[at + FLIT.place] + phase * (flits[at + FLIT.nextPlace] - flits[at + FLIT.place]);
    const lane = flits[at + FLIT.lane];
    const point = pointOn(lane === 0 || isTiny ? course : beside(course, 9 * lane), place);
    const colour = palette.packets[flits[at + FLIT.packet] % palette.packets.length];
    const size = flits[at + FLIT.isHead] ? 1.4 * radius : radius;
    if (isTiny) {
      context.fillStyle = colour;
      context.fillRect(point[0] - size, point[1] - size, 2 * size, 2 * size);
    } else {
      pen.disc(point, size + 0.9, flits[at + FLIT.isHead] ? palette.ink : palette.canvas);
      pen.disc(point, size, colour);
    }
  }
}
