/** Where to draw routers. Neighbours are about 1 apart, and y grows upwards. */

export type Point = readonly [x: number, y: number];
export type Placement = (router: number) => Point;

export interface Layout {
  readonly router: Placement;
  /**
   * Where a terminal is drawn as a sender and as a receiver; in one place, its link is drawn once.
   * Leave this out if terminal `t` is at router `t`. Routers with no terminal are then drawn square.
   */
  readonly terminal?: (terminal: number, end: "source" | "sink") => Point;
  /** Routers are boxes of this height, with inputs down the left side and outputs down the right. */
  readonly boxHeight?: number;
  /** Where boxes differ, the height of each. `boxHeight` is then the least. */
  readonly boxHeightOf?: (router: number) => number;
  /**
   * How far the middle of the line from one router to a higher-numbered one lies to its left. Where
   * this gives nothing, a line bends just enough to clear other routers.
   */
  readonly bow?: (lower: number, higher: number) => number | undefined;
}

/** Routers round a circle, clockwise from the top. */
export function circlePlacement(routers: number): Placement {
  const radius = Math.max(0.8, routers / (2 * Math.PI));
  return (router) => [
    radius * Math.sin((2 * Math.PI * router) / routers),
    radius * Math.cos((2 * Math.PI * router) / routers),
  ];
}

/**
 * A step in each of the first dimensions moves by one of `firstSteps`. Each further dimension repeats all
 * before it, to the right and upwards by turns, and askew so that its links do not lie on the others.
 */
function steppedPlacement(radices: readonly number[], firstSteps: readonly Point[]): Placement {
  const extent = [0, 0];
  const steps = radices.map((radix, i) => {
    const step = firstSteps[i] ?? (i % 2 === 1 ? [extent[0] + 1.5, -1] : [0.75, extent[1] + 1.1]);
    for (const axis of [0, 1]) extent[axis] += (radix - 1) * Math.abs(step[axis]);
    return step;
  });
  return (router) => {
    let [x, y, rest] = [0, 0, router];
    radices.forEach((radix, i) => {
      x += (rest % radix) * steps[i][0];
      y += (rest % radix) * steps[i][1];
      rest = Math.floor(rest / radix);
    });
    return [x, y];
  };
}

/** Dimension 0 runs right, dimension 1 up, and dimension 2 into the page. */
export function gridPlacement(radices: readonly number[]): Placement {
  // A cell of the front plane has room for a whole line of dimension 2, so no step meets a router.
  const depth: Point = [0.62, 0.5];
  const [width, height] = depth.map((step) => (radices.length > 2 ? (radices[2] + 0.6) * step : 1));
  return steppedPlacement(radices, [[width, 0], [0, height], depth]);
}

/** A square, a cube, and then cubes side by side. Up to four dimensions, every edge is clear of routers. */
export function cubePlacement(radices: readonly number[]): Placement {
  return steppedPlacement(radices, [
    [2.4, 0],
    [0, 2.4],
    [1.5, 0.6],
  ]);
}

/** A grid, or a circle if it is a single line that wraps. */
export function gridLayout(radices: readonly number[], wraps: boolean): Layout {
  const isRing = wraps && radices.length === 1 && radices[0] > 2;
  return { router: isRing ? circlePlacement(radices[0]) : gridPlacement(radices) };
}
