/**
 * A short proof that packets cannot cross together: some of them need more places than they have between them.
 * Each cut of each packet needs a place of its own, so by Hall's theorem a failed matching shows such a set.
 */
import { largestOf } from "../../support/index.js";
import type { Routes } from "./route-finder.js";

export interface ConflictSet {
  readonly packets: readonly Routes[];
  readonly places: readonly number[];
}

/** A packet needs one of the places in a cut. */
interface Claim {
  readonly packet: Routes;
  readonly cut: readonly number[];
  held?: number;
}

/** The conflict set that is nearest to the sources, if there is one. */
export function findConflictSet(packets: readonly Routes[]): ConflictSet | undefined {
  const holders = new Map<number, Claim>();
  const longest = largestOf(packets, ({ cuts }) => cuts.length);
  for (let step = 0; step < longest; step++) {
    for (const packet of packets) {
      const cut = packet.cuts.at(step);
      const conflict = cut && augment({ packet, cut }, holders);
      if (conflict) return conflict;
    }
  }
  return undefined;
}

/** Looks for an augmenting path that gives the claim a place. If there is none, the claims that it reached conflict. */
function augment(claim: Claim, holders: Map<number, Claim>): ConflictSet | undefined {
  const wantedBy = new Map<number, Claim>();
  const tried = [claim];
  for (const each of tried) {
    for (const place of each.cut) {
      if (wantedBy.has(place)) continue;
      wantedBy.set(place, each);
      const holder = holders.get(place);
      if (holder) {
        tried.push(holder);
        continue;
      }
      for (let free: number | undefined = place; free !== undefined;) {
        const mover: Claim = wantedBy.get(free) ?? claim;
        holders.set(free, mover);
        [mover.held, free] = [free, mover.held];
      }
      return undefined;
    }
  }
  return { packets: [...new Set(tried.map(({ packet }) => packet))], places: [...wantedBy.keys()] };
}
