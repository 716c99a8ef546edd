/** Tries every configuration, and keeps the one with the best score η. */
import { sumBy } from "../../../support/index.js";
import type { TerminalFigures } from "../../probes/terminals.js";
import type { ControlParts, Controller, EtaWeights } from "./controller.js";

const ETA_WEIGHTS: EtaWeights = { sent: 50, received: 50, latency: -1 };
/** A search takes two windows for each of the 2^cells configurations. */
export const MOST_SEARCHED_CELLS = 12;

/** The weighted sum, over terminals, of both throughputs and the latency in the network. */
export function computeEta(figures: TerminalFigures, weights: Partial<EtaWeights> = {}): number {
  const term = (name: keyof EtaWeights, values: readonly (number | null)[]): number => {
    const weight = weights[name] ?? ETA_WEIGHTS[name];
    return sumBy(
      values,
      (value, at) => (value ?? 0) * (typeof weight === "number" ? weight : weight[at]),
    );
  };
  return (
    term("sent", figures.sent) +
    term("received", figures.received) +
    term("latency", figures.networkLatency)
  );
}

export function etaSearch(parts: ControlParts): Controller {
  const { arena, cells, threshold = Infinity, weights } = parts;
  const search = arena.keep({ first: 0, tried: 0, best: 0, bestScore: 0 });
  const configurations = 2 ** cells.state.length;
  return (window) => {
    const [score, present] = [computeEta(window, weights), cells.configuration ?? 0];
    if (search.tried === 0) {
      if (score >= threshold) return undefined;
      Object.assign(search, { first: present, bestScore: -Infinity });
    }
    if (score > search.bestScore) Object.assign(search, { best: present, bestScore: score });
    search.tried = (search.tried + 1) % configurations;
    const isTrial = search.tried > 0;
    const next = isTrial ? (search.first + search.tried) % configurations : search.best;
    return { modes: cells.decodeModes(next), isTrial };
  };
}
