/** What must be done to which queues, to take a reconfigurable network from one form to another. */
import type { CellFabric, ShapeFabric } from "../../topology/index.js";

/** A switchover is plain data, so that one under way can be in a snapshot. Queues are known by their inputs. */
export interface Switchover {
  /** First these get smaller depths, and it waits until they hold no more. */
  readonly capped: readonly (readonly [input: number, depth: number])[];
  /** Then these start on no more packets, and it waits until `emptied` are empty. */
  readonly held: readonly number[];
  readonly emptied: readonly number[];
  /** Then these are held too, and their packets go to another input of the same router. */
  readonly moved: readonly (readonly [from: number, to: number])[];
  /** The queues' depths and the fabric's state after the switchover. */
  readonly depths: readonly (readonly [input: number, depth: number])[];
  readonly state: readonly number[];
}

/**
 * From the modes that the cells have now. A cell's first rank is held until its second is empty. That could never
 * happen while a cell that it feeds was held too, so columns take turns, from the last.
 */
export function cellSwitchovers(cells: CellFabric, modes: readonly number[]): Switchover[] {
  const switchovers: Switchover[] = [];
  const each = modes.length / cells.columns;
  for (let first = modes.length - each; first >= 0; first -= each) {
    const blocks = modes
      .slice(first, first + each)
      .flatMap((mode, row) =>
        mode === cells.state[first + row] ? [] : cells.listBlocks(first + row),
      );
    if (blocks.length === 0) continue;
    switchovers.push({
      capped: [],
      held: blocks.flatMap(({ firstRank }) => firstRank),
      emptied: blocks.flatMap(({ secondRank }) => secondRank),
      moved: [],
      depths: [],
      state: modes.map((mode, cell) => (cell < first ? cells.state[cell] : mode)),
    });
  }
  return switchovers;
}

/** The switchover to the fabric's shape `to` from the shape before it, given the depth of each line in both. */
export function shapeSwitchover(
  fabric: ShapeFabric,
  to: number,
  [oldDepths, newDepths]: readonly Int32Array[],
): Switchover {
  const [before, after] = fabric.shapes.slice(to - 1);
  const capped: [number, number][] = [];
  const moved: [number, number][] = [];
  const depths: [number, number][] = [];
  const held: number[] = [];
  const emptied: number[] = [];
  before.widths.forEach((was, line) => {
    const [width, depth] = [after.widths[line], newDepths[line]];
    const old = was > 0 ? fabric.inputOf(before, line) : -1;
    const next = width > 0 ? fabric.inputOf(after, line) : -1;
    if (next >= 0 && (next !== old || depth !== oldDepths[line])) depths.push([next, depth]);
    if (old < 0) return;
    if (next < 0) emptied.push(old);
    else if (width !== was) held.push(old);
    else if (next !== old) moved.push([old, next]);
    if (next >= 0 && depth < oldDepths[line]) capped.push([old, depth]);
  });
  return { capped, held, emptied, moved, depths, state: [to] };
}
