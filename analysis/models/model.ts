/** An analytic model predicts a run from its experiment, with no clock and no part of the simulator. */
import type { Image } from "../../isa/index.js";
import type { RouterSettings, Shares } from "../../network/index.js";
import type { Topology } from "../../topology/index.js";

/** An experiment, with its defaults filled in, and any load. */
export interface Modelled {
  readonly topology: Topology;
  readonly image: Image;
  readonly settings: RouterSettings;
  /** The traffic's pattern and its options. It has no bursts, batches, replies or mixed sizes. */
  readonly traffic: { readonly pattern?: string } & Readonly<Record<string, unknown>>;
  readonly shares: Shares;
  /** Another subject whose traffic takes the same routes, as it differs only in its switches. */
  readonly routes?: Modelled;
}

/** The fields mean what they do in a run's result. */
export interface Estimate {
  readonly acceptedLoad: number;
  /** `null` where the model gives none, or the load is past saturation. */
  readonly meanLatency: number | null;
  readonly droppedFraction: number;
  /** Flits per cycle that reach each terminal, where the model tells them apart. */
  readonly byDestination?: readonly number[];
  /** Present if the model's iteration was stopped before it had converged. */
  readonly unsettled?: true;
}

export interface Model {
  readonly name: string;
  /** A few words, with no full stop. */
  readonly summary: string;
  /** The paper, by author and title. */
  readonly source: string;
  /** Sentences: what it supposes, and where it is known to be off. */
  readonly assumptions: readonly string[];
  /** Its estimate at any load; or, if it does not apply, what it needs, such as `it needs --queues output`. */
  fit(subject: Modelled): ((load: number) => Estimate) | string;
}
