/**
 * A chip on which each router serves a block of terminals. Routers are numbered row by row, and so are
 * the terminals, across the whole chip. A router's first ports are its terminals', again row by row.
 */
import type { Fact } from "../../isa/index.js";
import { digitOf } from "../digits.js";
import { functionFact } from "../facts.js";
import type { Layout } from "../layouts.js";

/** Between the terminals of a block, and between blocks. */
const [TERMINAL_PITCH, AISLE] = [0.8, 1.3];

export class FloorPlan {
  readonly concentration: number;
  readonly terminals: number;

  constructor(
    readonly routers: number,
    /** Routers in a row. */
    private readonly columns: number,
    /** A block's width and height, in terminals. */
    private readonly xr: number,
    private readonly yr: number,
  ) {
    this.concentration = xr * yr;
    this.terminals = routers * this.concentration;
  }

  /** Terminals along each side, if they fill a rectangle. */
  get radices(): number[] | undefined {
    const { routers, columns, xr, yr } = this;
    if (routers % columns !== 0) return undefined;
    return [columns * xr, (routers / columns) * yr].filter((radix) => radix > 1);
  }

  cellOf(router: number): [column: number, row: number] {
    return [router % this.columns, Math.floor(router / this.columns)];
  }

  terminalAt(router: number, port: number): number {
    const { columns, xr, yr } = this;
    const [column, row] = this.cellOf(router);
    return (row * yr + Math.floor(port / xr)) * columns * xr + column * xr + (port % xr);
  }

  locateTerminal(terminal: number): [router: number, port: number] {
    const { columns, xr, yr } = this;
    const [x, y] = [terminal % (columns * xr), Math.floor(terminal / (columns * xr))];
    return [Math.floor(y / yr) * columns + Math.floor(x / xr), (y % yr) * xr + (x % xr)];
  }

  /** The distance between two routers along rows and columns, counted in terminals. */
  distance(one: number, other: number): number {
    const [[x, y], [toX, toY]] = [this.cellOf(one), this.cellOf(other)];
    return this.xr * Math.abs(toX - x) + this.yr * Math.abs(toY - y);
  }

  /** The names for firmware, where a router's number has `n` digits of radix `k`. */
  facts(k: number, n: number): Fact[] {
    const terminal = this.terminals;
    return [
      functionFact(
        "coord",
        { node: this.routers, i: n },
        "A router's coordinate in dimension i",
        (node, i) => digitOf(node, k, i),
      ),
      functionFact(
        "router_of",
        { terminal },
        "A terminal's router",
        (at) => this.locateTerminal(at)[0],
      ),
      functionFact(
        "port_of",
        { terminal },
        "A terminal's port",
        (at) => this.locateTerminal(at)[1],
      ),
    ];
  }

  layout(): Layout {
    const { xr, yr } = this;
    const span = (terminals: number): number => (terminals - 1) * TERMINAL_PITCH;
    const router: Layout["router"] = (at) => {
      const [column, row] = this.cellOf(at);
      return [column * (span(xr) + AISLE), row * (span(yr) + AISLE)];
    };
    // The middle of a block with odd sides is the router's, so such a block is moved off it.
    const aside = (side: number): number => (side % 2 === 1 ? TERMINAL_PITCH / 2 : 0);
    return {
      router,
      terminal: (terminal) => {
        const [home, port] = this.locateTerminal(terminal);
        const [x, y] = router(home);
        return [
          x + (port % xr) * TERMINAL_PITCH - span(xr) / 2 + aside(xr),
          y + Math.floor(port / xr) * TERMINAL_PITCH - span(yr) / 2 + aside(yr),
        ];
      },
    };
  }
}
