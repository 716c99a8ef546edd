/**
 * The pattern-identification algorithm. It makes no trials, but flips the cells whose queues show a bottleneck of their
 * own, in the last column that has any. The source gives no patterns, so these are ours.
 */
import type { Block } from "../../../topology/index.js";
import { type ControlParts, type Controller, flipped } from "./controller.js";

/** Shares of a buffer. */
const [NEARLY_FULL, HALF_FULL] = [0.75, 0.5];

export function patternIdentification({ cells, bufferFlits }: ControlParts): Controller {
  const blocks = Array.from(cells.state, (_, cell) => cells.listBlocks(cell));
  const columnOf = (cell: number): number => Math.floor((cell * cells.columns) / blocks.length);
  return ({ queues }) => {
    const holding = (inputs: readonly number[], share: number): number =>
      inputs.filter((input) => queues[input] >= share * bufferFlits).length;
    // The heads at a 4×4 router block one another, or a link inside an unfolded block is overloaded.
    const matches = (block: Block, isFolded: boolean): boolean =>
      (isFolded
        ? holding(block.foldedRank, HALF_FULL) >= 3
        : holding(block.secondRank, NEARLY_FULL) >= 1) &&
      block.onward.every((input) => queues[input] <= HALF_FULL * bufferFlits);
    const found = [...blocks.keys()].filter((cell) =>
      blocks[cell].some((block) => matches(block, cells.state[cell] === 1)),
    );
    if (found.length === 0) return undefined;
    const chosen = found.filter((cell) => columnOf(cell) === columnOf(found[found.length - 1]));
    return { modes: flipped(cells.state, chosen), isTrial: false };
  };
}
