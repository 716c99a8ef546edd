/**
 * A controller folds and unfolds cells by what a window's measurements show. All three are from Logvinenko,
 * "Optimierung von Networks-on-Chip mit Hilfe der dynamischen Rekonfiguration".
 */
import type { Arena } from "../../../support/index.js";
import type { CellFabric } from "../../../topology/index.js";
import type { Window } from "../../probes/windows.js";

/** The weights of each terminal's figures in the score η: one number for all terminals, or a list with one for each. */
export type EtaWeights = Readonly<
  Record<"sent" | "received" | "latency", number | readonly number[]>
>;

export interface ControlParts {
  readonly arena: Arena;
  readonly cells: CellFabric;
  readonly bufferFlits: number;
  /** Without a threshold, the controller searches whenever it is not resting. */
  readonly threshold?: number;
  readonly weights?: Partial<EtaWeights>;
}

export interface Decision {
  /** What every cell should be: 1 for folded. */
  readonly modes: readonly number[];
  /** The search goes on, and will judge these by the next whole window. */
  readonly isTrial: boolean;
}

/** A controller is given each window in which no cell changed, unless it is resting after a search. */
export type Controller = (window: Window) => Decision | undefined;

export function flipped(modes: ArrayLike<number>, cells: readonly number[]): number[] {
  const result = Array.from(modes);
  for (const cell of cells) result[cell] ^= 1;
  return result;
}
