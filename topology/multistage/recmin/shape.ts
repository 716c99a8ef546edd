/**
 * A baseline network whose routers may differ in size, and its splits and merges. They are from Logvinenko,
 * "Optimierung von Networks-on-Chip mit Hilfe der dynamischen Rekonfiguration".
 *
 * Between 2^bits terminals, each level from 0 to `bits` has 2^bits lines. A router of size 2^width takes an aligned
 * group of one level's lines, and drives lines `width` levels on. At level a, a packet is on the line whose number is
 * the top a bits of its destination, and then all but the low a bits of its source. That holds in every shape, so a
 * line's queue means the same before and after a change.
 */
import { InputError, consecutive, sum, sumBy } from "../../../support/index.js";

/** A line is known by its level times the terminals, plus its number in the level. */
export interface ShapeRouter {
  readonly firstLine: number;
  readonly width: number;
}

/** The line that a router of this width drives by a port, given any of its input lines. */
export function lineBeyond(bits: number, line: number, width: number, port: number): number {
  const level = line >> bits;
  const left = bits - level;
  const top = (line & ((1 << bits) - 1)) >> left;
  const rest = line & ((1 << left) - 1);
  return ((level + width) << bits) | (((top << width) | port) << (left - width)) | (rest >> width);
}

/** The routers, by level and then by line, given the width of each line's router, or 0 where it has none. */
export function listRouters(widths: Uint8Array): ShapeRouter[] {
  const routers: ShapeRouter[] = [];
  for (let line = 0; line < widths.length; line += 1 << widths[line])
    if (widths[line] > 0) routers.push({ firstLine: line, width: widths[line] });
  return routers;
}

export function listLines({ firstLine, width }: ShapeRouter): number[] {
  return consecutive(firstLine, 1 << width);
}

const formatSize = ({ width }: ShapeRouter): string => `${1 << width}×${1 << width}`;

export class Shape {
  readonly routers: readonly ShapeRouter[];

  private constructor(
    readonly bits: number,
    /** The width of the router that takes each line, or 0. */
    readonly widths: Uint8Array,
  ) {
    this.routers = listRouters(widths);
  }

  /** A shape in which all the routers of a stage have one width. */
  static regular(stageWidths: readonly number[]): Shape {
    const bits = sum(stageWidths);
    const widths = new Uint8Array(bits << bits);
    let level = 0;
    for (const width of stageWidths) {
      widths.fill(width, level << bits, (level + 1) << bits);
      level += width;
    }
    return new Shape(bits, widths);
  }

  /** In crosspoints. */
  get area(): number {
    return sumBy(this.routers, ({ width }) => 4 ** width);
  }

  /** Puts `ways` routers in the place of one, and after them routers of size `ways`. */
  split(number: number, ways: number): Shape {
    const router = this.routerAt(number);
    const second = Math.log2(ways);
    const first = router.width - second;
    if (router.width === 1) throw new InputError(`router ${number} is 2×2, and cannot be split`);
    if (!Number.isInteger(second) || second < 1 || first < 1)
      throw new InputError(
        `router ${number} is ${formatSize(router)}, so it cannot be split ${ways} ways; use a power of 2 from 2 to ${1 << (router.width - 1)}`,
      );
    const widths = this.widths.slice();
    for (const line of listLines(router)) widths[line] = first;
    for (const line of this.innerLines(router, first)) widths[line] = second;
    return new Shape(this.bits, widths);
  }

  /** Undoes a split, given the top router of its second stage. */
  merge(number: number): Shape {
    const whole = this.findMerged(this.routerAt(number));
    if (!whole) {
      const valid = this.routers.flatMap((router, at) => (this.findMerged(router) ? [at] : []));
      throw new InputError(
        `router ${number} is not the top one of the second of two stages that could be one router; ${valid.length > 0 ? `those are ${valid.slice(0, 32).join(", ")}` : "there is none"}`,
      );
    }
    const widths = this.widths.slice();
    for (const line of this.innerLines(whole, widths[whole.firstLine])) widths[line] = 0;
    for (const line of listLines(whole)) widths[line] = whole.width;
    return new Shape(this.bits, widths);
  }

  /** The width of the router that drives a line; 0 for a source's. */
  feederWidth(line: number): number {
    const { bits, widths } = this;
    for (let width = 1; width <= line >> bits; width++)
      if (widths[this.lineBefore(line, width)] === width) return width;
    return 0;
  }

  /** The first input line of the router of this width that would drive a line. */
  private lineBefore(line: number, width: number): number {
    const { bits } = this;
    const level = line >> bits;
    const left = bits - level;
    const top = (line & ((1 << bits) - 1)) >> (left + width);
    const rest = line & ((1 << left) - 1);
    return ((level - width) << bits) | (((top << left) | rest) << width);
  }

  private findMerged({ firstLine, width }: ShapeRouter): ShapeRouter | undefined {
    const first = this.feederWidth(firstLine);
    if (first === 0) return undefined;
    const whole = { firstLine: this.lineBefore(firstLine, first), width: first + width };
    const inner = this.innerLines(whole, first);
    const fits =
      inner[0] === firstLine &&
      listLines(whole).every((line) => this.widths[line] === first) &&
      inner.every((line) => this.widths[line] === width);
    return fits ? whole : undefined;
  }

  /** The lines between the two stages of a router that is split, whose first stage has this width. */
  private innerLines(router: ShapeRouter, width: number): number[] {
    return listLines(router).map((line) => lineBeyond(this.bits, line, width, line % (1 << width)));
  }

  private routerAt(number: number): ShapeRouter {
    const router = this.routers.at(number);
    if (router) return router;
    throw new InputError(
      `there is no router ${number} by then; the routers are 0–${this.routers.length - 1}`,
    );
  }
}
