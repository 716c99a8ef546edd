/**
 * The minimal-queues algorithm. A round flips each cell in turn, fullest first, and undoes the flip unless it clearly
 * lowers the flits that are queued in the whole network. One that does ends the round. There is a round for every two cells.
 */
import { sum, sumBy } from "../../../support/index.js";
import { type ControlParts, type Controller, flipped } from "./controller.js";

/** A flip is kept if it leaves less than this share. */
const CLEARLY_LESS = 0.8;

interface Search {
  roundsLeft: number;
  /** The modes that have been kept, and the flits in each cell with them. */
  modes: number[];
  flits: number[];
  total: number;
  /** The cells that this round has yet to flip. */
  untried: number[];
}

export function minimalQueues({ arena, cells, threshold = 0 }: ControlParts): Controller {
  const search = arena.keep<Search>({ roundsLeft: 0, modes: [], flits: [], total: 0, untried: [] });
  const inputs = Array.from(cells.state, (_, cell) =>
    cells.listBlocks(cell).flatMap(({ firstRank, secondRank }) => [...firstRank, ...secondRank]),
  );
  const rounds = Math.ceil(inputs.length / 2);
  return ({ queues }) => {
    const [total, isStarting] = [sum(queues), search.roundsLeft === 0];
    if (isStarting && total <= threshold) return undefined;
    if (isStarting || total < CLEARLY_LESS * search.total) {
      const flits = inputs.map((own) => sumBy(own, (input) => queues[input]));
      Object.assign(search, { modes: [...cells.state], flits, total, untried: [] });
    }
    if (search.untried.length === 0) {
      search.roundsLeft = isStarting ? rounds : search.roundsLeft - 1;
      if (search.roundsLeft === 0) return { modes: search.modes, isTrial: false };
      search.untried = [...inputs.keys()].sort((a, b) => search.flits[b] - search.flits[a]);
    }
    return { modes: flipped(search.modes, search.untried.splice(0, 1)), isTrial: true };
  };
}
