/**
 * A baseline network of cells that fold and unfold. A block has four lines, and two ranks of four queues. Unfolded,
 * it is two stages of 2×2 routers. Folded, it is one 4×4 router and one hop of plain wires. A cell is two blocks, one
 * above the other: the upper has its router first, and the lower has its wires first. In the graph each rank is a router.
 */
import { upTo } from "../../../support/index.js";
import { digitOf } from "../../digits.js";
import type { GraphBuilder, RouterPort } from "../../graph.js";
import type { Box, Digit, Fabric } from "./fabric.js";
import { lineBeyond } from "./shape.js";

/** A block's queues, as lists of inputs. */
export interface Block {
  readonly firstRank: readonly number[];
  readonly secondRank: readonly number[];
  /** The rank that feeds the 4×4 router when it is folded. */
  readonly foldedRank: readonly number[];
  /** The inputs that the block feeds. There are none if it feeds terminals. */
  readonly onward: readonly number[];
}

const PORTS = [0, 1, 2, 3];
/** A configuration number is exact only up to this many cells, at one bit each. */
export const MOST_NUMBERED_CELLS = 53;

export class CellFabric implements Fabric {
  /** 1 for each cell that is folded. They are by column, and then from the top. */
  readonly state: Int32Array;
  readonly columns: number;
  readonly area: number;
  private readonly terminals: number;

  constructor(
    private readonly bits: number,
    configuration: number,
  ) {
    this.terminals = 1 << bits;
    this.columns = bits >> 1;
    this.area = 2 * bits * this.terminals;
    this.state = new Int32Array((this.columns * this.terminals) / 8);
    this.state.set(this.decodeModes(configuration));
  }

  /** The modes as the bits of a number, with cell 0 highest; `null` if that is too large. */
  get configuration(): number | null {
    const number = this.state.reduce((sum, mode) => 2 * sum + mode, 0);
    return Number.isSafeInteger(number) ? number : null;
  }

  decodeModes(configuration: number): number[] {
    const { length } = this.state;
    return upTo(length).map((cell) => digitOf(configuration, 2, length - 1 - cell));
  }

  /** Line `x` of level `a` is input `a * terminals + x`, but the levels within blocks have their lines by block. */
  listBlocks(cell: number): Block[] {
    const { bits, terminals } = this;
    const level = 2 * Math.floor((8 * cell) / terminals);
    return [0, 4].map((offset) => {
      const first = level * terminals + ((8 * cell) % terminals) + offset;
      const firstRank = PORTS.map((port) => first + port);
      const secondRank = firstRank.map((input) => input + terminals);
      const onward = level + 2 < bits ? PORTS.map((port) => lineBeyond(bits, first, 2, port)) : [];
      return { firstRank, secondRank, foldedRank: offset === 0 ? firstRank : secondRank, onward };
    });
  }

  /** A router's level, which is also its stage; its first line there; and its size. */
  locate(router: number): [level: number, row: number, size: number] {
    const { terminals, columns } = this;
    const beyond = router - (columns * terminals) / 2;
    if (beyond >= 0) return [2 * columns, 2 * beyond, 2];
    return [Math.floor((4 * router) / terminals), (4 * router) % terminals, 4];
  }

  /** A router's cell, or −1 for a router of the fixed stage. */
  cellOf(router: number): number {
    const [level, row, size] = this.locate(router);
    return size === 2 ? -1 : ((level >> 1) * this.terminals + row) >> 3;
  }

  /** A block's ranks are close together. */
  boxOf(router: number): Box {
    const [level, firstRow, rows] = this.locate(router);
    const along = (at: number): number => (at >> 1) + 0.25 * (at & 1);
    return { across: along(level) / along(this.bits - 1), firstRow, rows };
  }

  digitAt(router: number, inport: number): Digit {
    const [level, row, size] = this.locate(router);
    if (size === 2) return { shift: 0, mask: 1, base: 0 };
    const [rank, isLower] = [level & 1, (row >> 2) & 1];
    const shift = this.bits - level - 1;
    if (!this.state[this.cellOf(router)]) return { shift, mask: 1, base: inport & 2 };
    if (rank === isLower) return { shift: shift - 1 + rank, mask: 3, base: 0 };
    return { shift: 0, mask: 0, base: rank === 0 ? inport : crossed(inport) };
  }

  wire(graph: GraphBuilder): void {
    const { bits, terminals, columns } = this;
    const inBlocks = 2 * columns * terminals;
    const portOf = (line: number): RouterPort =>
      line < inBlocks ? [line >> 2, line & 3] : [inBlocks / 4 + ((line - inBlocks) >> 1), line & 1];
    for (let line = 0; line < bits * terminals; line++) {
      const level = line >> bits;
      const next =
        line >= inBlocks
          ? line + terminals
          : level % 2 === 0
            ? (line & ~3) + terminals + crossed(line & 3)
            : lineBeyond(bits, line - terminals, 2, line & 3);
      if (level === 0) graph.inject(line, portOf(line));
      if (next >> bits === bits) graph.eject(next - bits * terminals, portOf(line));
      else graph.channel(portOf(line), portOf(next));
    }
  }
}

/** Between a block's ranks, lines 1 and 2 cross. */
function crossed(port: number): number {
  return ((port & 1) << 1) | (port >> 1);
}

/** Unlike `instanceof`, this also works in another copy of the engine. */
export function hasCells(fabric: Fabric): fabric is CellFabric {
  return "listBlocks" in fabric;
}
