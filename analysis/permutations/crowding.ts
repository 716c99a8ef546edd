/**
 * A short proof that packets cannot cross together: some of them need more places than they have between them.
 * Each cut of each packet needs a place of its own, so by Hall's theorem a failed matching shows such a set.
 */
import { largestOf } from "../../support/index.js";
import type { Routes } from "./route-book.js";

export interface Crowd {
  readonly packets: readonly Routes[];
  readonly places: readonly number[];
}

interface Need {
  readonly packet: Routes;
  readonly cut: readonly number[];
  held?: number;
}

/** The crowd that is nearest to the sources, if there is one. */
export function findCrowd(packets: readonly Routes[]): Crowd | undefined {
  const holders = new Map<number, Need>();
  const longest = largestOf(packets, ({ cuts }) => cuts.length);
  for (let step = 0; step < longest; step++) {
    for (const packet of packets) {
      const cut = packet.cuts.at(step);
      const crowd = cut && seat({ packet, cut }, holders);
      if (crowd) return crowd;
    }
  }
  return undefined;
}

/** Finds it a place, moving others along if need be. Failing that, those that it tried to move are the crowd. */
function seat(need: Need, holders: Map<number, Need>): Crowd | undefined {
  const wantedBy = new Map<number, Need>();
  const tried = [need];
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
        const mover: Need = wantedBy.get(free) ?? need;
        holders.set(free, mover);
        [mover.held, free] = [free, mover.held];
      }
      return undefined;
    }
  }
  return { packets: [...new Set(tried.map(({ packet }) => packet))], places: [...wantedBy.keys()] };
}
