import { type Layout, circlePlacement } from "../layouts.js";

/** From a chord to the centre of a router that it passes. */
const CLEARANCE = 0.32;

/** Routers round a circle, about `spacing` apart. A chord bends inwards if it would touch one. */
export function chordLayout(routers: number, spacing: number): Layout {
  const place = circlePlacement(routers);
  return {
    router(router) {
      const [x, y] = place(router);
      return [spacing * x, spacing * y];
    },
    bow(lower, higher) {
      const span = Math.min(higher - lower, routers - (higher - lower));
      // The nearest router is the one next to an end, where a bow has only this share of its depth.
      const gap = spacing * Math.sin((Math.PI * (span - 1)) / routers);
      const share = (4 * (span - 1)) / span ** 2;
      if (span === 1 || gap >= CLEARANCE) return 0;
      return ((span === higher - lower ? -1 : 1) * (CLEARANCE - gap)) / share;
    },
  };
}
