/** Where to draw routers. Neighbours are about 1 apart, and y grows upwards. */

export type Point = readonly [x: number, y: number];
export type Layout = (router: number) => Point;

/** Clockwise from the top. */
export function circleLayout(routers: number): Layout {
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
export function gridLayout(radices: readonly number[]): Layout {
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
