/** Which part of the picture is on show: a point p of it is at `offset + scale × p` pixels. */
import { pointOn } from "../../../reports/index.js";
import type { Point } from "../../../topology/index.js";
import type { Picture } from "../worker/picture.js";

export interface Viewport {
  readonly offset: Point;
  readonly scale: number;
}

const [LEAST_SCALE, MOST_SCALE, MOST_FITTED_SCALE] = [0.002, 8, 1.25];
/** Room round the picture: a margin in its own units for names and stubs, and padding in pixels for the controls over it. */
const [MARGIN, PADDING] = [22, 16];

export function fitted({ shapes, lines }: Picture, size: Point): Viewport {
  const points = [
    ...shapes.flatMap(({ centre: [x, y], extent: [width, height] }): Point[] => [
      [x - width, y - height],
      [x + width, y + height],
    ]),
    ...lines.map(({ curve }) => pointOn(curve, 0.5)),
  ];
  const spans = [0, 1].map((axis) => [
    points.reduce((least, point) => Math.min(least, point[axis]), Infinity) - MARGIN,
    points.reduce((most, point) => Math.max(most, point[axis]), -Infinity) + MARGIN,
  ]);
  const room = spans.map(([least, most], axis) => (size[axis] - 2 * PADDING) / (most - least));
  const scale = Math.max(LEAST_SCALE, Math.min(MOST_FITTED_SCALE, ...room));
  const [x, y] = spans.map(([least, most], axis) => (size[axis] - scale * (least + most)) / 2);
  return { offset: [x, y], scale };
}

export function panned({ offset: [x, y], scale }: Viewport, [dx, dy]: Point): Viewport {
  return { offset: [x + dx, y + dy], scale };
}

/** The pixel `about` shows the same point before and after. */
export function zoomed(viewport: Viewport, factor: number, about: Point): Viewport {
  const scale = Math.max(LEAST_SCALE, Math.min(MOST_SCALE, viewport.scale * factor));
  const [x, y] = pointAt(viewport, about);
  return { offset: [about[0] - scale * x, about[1] - scale * y], scale };
}

export function pointAt({ offset, scale }: Viewport, [x, y]: Point): Point {
  return [(x - offset[0]) / scale, (y - offset[1]) / scale];
}
