import type { Shares } from "./pattern.js";

/**
 * What is sent once some terminals have failed. They send nothing, and a source draws again for one of them, so
 * its other destinations get more. One that has no other destination loses its packets before they enter.
 */
export function sharesAmongWorking(shares: Shares, failed: ArrayLike<number>): Shares {
  const boosts = new Float64Array(failed.length);
  const computeBoost = (source: number): number => {
    let [all, working] = [0, 0];
    for (let destination = 0; destination < failed.length; destination++) {
      const share = shares(source, destination);
      all += share;
      if (!failed[destination]) working += share;
    }
    return all / working;
  };
  return (source, destination) => {
    const share = failed[source] || failed[destination] ? 0 : shares(source, destination);
    return share && share * (boosts[source] ||= computeBoost(source));
  };
}
