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
  /**
   * How far the middle of the line from one router to a higher-numbered one lies to its left. Where
   * this gives nothing, a line bends just enough to clear other routers.
   */
  readonly bow?: (lower: number, higher: number) => number | undefined;
}

/** Clockwise from the top. */
export function circlePlacement(routers: number): Placement {
  const radius = Math.max(0.8, routers / (2 * Math.PI));
  return (router) => [
    radius * Math.sin((2 * Math.PI * router) / routers),
    radius * Math.cos((2 * Math.PI * router) / routers),
  ];
}

/**
 * Dimension 0 runs right and dimension 1 up. Each further one repeats all before it, to the right and
 * upwards by turns, and a little askew so that its links do not lie on the others.
 */
export function gridPlacement(radices: readonly number[]): Placement {
  const steps: Point[] = [];
  const extent = [0, 0];
  radices.forEach((radix, i) => {
    const [along, askew] = i < 2 ? [1, 0] : [extent[i % 2] + 1.4, i < 4 ? 0.45 : 0.3];
    steps.push(i % 2 === 0 ? [along, askew] : [askew, along]);
    for (const axis of [0, 1]) extent[axis] += (radix - 1) * steps[i][axis];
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
