/** A scene in pixels, with y growing downwards: the size of each node, and the curve of each wire. */
import { maxBy } from "../../support/index.js";
import type { Layout, Point } from "../../topology/index.js";
import type { Node, Scene, Wire } from "./scene.js";

/** The distance between neighbouring routers, a router's radius and a terminal's. */
export const [STEP, RADIUS, TERMINAL_RADIUS] = [72, 15, 10];

/** A quadratic curve. */
export interface Bezier {
  readonly start: Point;
  readonly control: Point;
  readonly end: Point;
}

export const moved = ([x, y]: Point, [dx, dy]: Point, by: number): Point => [
  x + by * dx,
  y + by * dy,
];

export function direction([x, y]: Point, [toX, toY]: Point): Point {
  const length = Math.hypot(toX - x, toY - y) || 1;
  return [(toX - x) / length, (toY - y) / length];
}

export function pointOn({ start, control, end }: Bezier, t: number): Point {
  const along = (axis: 0 | 1): number =>
    (1 - t) ** 2 * start[axis] + 2 * t * (1 - t) * control[axis] + t ** 2 * end[axis];
  return [along(0), along(1)];
}

export const centreOf = ({ place: [x, y] }: Node): Point => [STEP * x, -STEP * y];

/** The least and the greatest corner of the box round some points. */
export function boundingBox(points: readonly Point[]): [Point, Point] {
  const corner = (pick: typeof Math.min): Point =>
    points.reduce(([x, y], other) => [pick(x, other[0]), pick(y, other[1])]);
  return [corner(Math.min), corner(Math.max)];
}

export function reversed({ start, control, end }: Bezier): Bezier {
  return { start: end, control, end: start };
}

/** The curve, moved to its right. */
export function beside({ start, control, end }: Bezier, by: number): Bezier {
  const aside = (point: Point, [dx, dy]: Point): Point => moved(point, [-dy, dx], by);
  return {
    start: aside(start, direction(start, control)),
    control: aside(control, direction(start, end)),
    end: aside(end, direction(control, end)),
  };
}

/** How far a wire's middle may be moved aside, in order of preference. */
const BOWS = [0, ...[6, 12, 18, 24, 32, 42, 54].flatMap((bow) => [bow, -bow])];
const CLEARANCE = 4;
const PARALLEL_GAP = 9;

export class Geometry {
  /** The curves of the scene's wires and strokes. A stroke lies beside its wire. */
  readonly wires: readonly Bezier[];
  readonly strokes: readonly Bezier[];

  constructor(
    private readonly scene: Scene,
    private readonly layout: Layout,
  ) {
    const key = ({ from, to }: Wire): string => `${from.id} ${to.id}`;
    /** For each wire, how many earlier ones join the same two nodes in the same direction. */
    const repeats = (wires: readonly Wire[]): number[] => {
      const counts = new Map<string, number>();
      return wires.map((wire) => {
        const earlier = counts.get(key(wire)) ?? 0;
        counts.set(key(wire), earlier + 1);
        return earlier;
      });
    };
    const isBoxed = layout.boxHeight !== undefined;
    this.wires = repeats(scene.wires).map((earlier, at) =>
      this.curve(scene.wires[at], isBoxed ? 0 : PARALLEL_GAP * earlier),
    );
    this.strokes = repeats(scene.strokes).map((earlier, at) =>
      this.curve(scene.strokes[at], (isBoxed ? 0 : 7) + 2 * PARALLEL_GAP * Math.min(earlier, 3)),
    );
  }

  /** Half the width, and half the height. */
  extentOf({ kind, number }: Node): Point {
    if (kind === "terminal") return [TERMINAL_RADIUS, TERMINAL_RADIUS];
    if (kind !== "box") return [RADIUS, RADIUS];
    const { boxHeight = 0, boxHeightOf } = this.layout;
    return [RADIUS, (STEP * this.scene.zoom * (boxHeightOf?.(number) ?? boxHeight)) / 2];
  }

  /** A wire's curve from rim to rim, with its middle `aside` pixels further to the right. */
  private curve({ from, to, fromSlot, toSlot }: Wire, aside: number): Bezier {
    const anchor = (node: Node, side: number, slot: number): Point => {
      const [[x, y], [width, height]] = [centreOf(node), this.extentOf(node)];
      return node.kind === "box" ? [x + side * width, y + (2 * slot - 1) * height] : [x, y];
    };
    const [a, b] = [anchor(from, 1, fromSlot), anchor(to, -1, toSlot)];
    const [dx, dy] = direction(a, b);
    const bow = from.number < to.number ? this.bow(from, to) : -this.bow(to, from);
    const control = moved([(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], [-dy, dx], 2 * (bow + aside));
    const rim = (node: Node, point: Point): Point =>
      node.kind === "box" ? point : moved(point, direction(point, control), this.extentOf(node)[0]);
    return { start: rim(from, a), control, end: rim(to, b) };
  }

  /** How far a wire bends to the right, going from the lower-numbered router. */
  private bow(lower: Node, higher: Node): number {
    if ([lower, higher].some(({ kind }) => kind === "box" || kind === "terminal")) return 0;
    const given = this.layout.bow?.(lower.number, higher.number);
    if (given !== undefined) return -STEP * this.scene.zoom * given;
    const [a, b] = [centreOf(lower), centreOf(higher)];
    const [dx, dy] = direction(a, b);
    const length = Math.hypot(b[0] - a[0], b[1] - a[1]);
    const obstacles: { t: number; right: number; radius: number }[] = [];
    for (const node of this.scene.nodes) {
      // This runs for every pair of a wire and a node, so it makes no arrays.
      const x = STEP * node.place[0] - a[0];
      const y = -STEP * node.place[1] - a[1];
      const t = (x * dx + y * dy) / length;
      const right = y * dx - x * dy;
      if (t > 0 && t < 1 && Math.abs(right) < STEP && node !== lower && node !== higher)
        obstacles.push({ t, right, radius: this.extentOf(node)[0] });
    }
    const gapAt = (bow: number): number =>
      obstacles.reduce(
        (least, { t, right, radius }) =>
          Math.min(least, Math.abs(right - 4 * t * (1 - t) * bow) - radius),
        CLEARANCE,
      );
    return maxBy(BOWS, gapAt);
  }
}
