import type { Arcs } from "./arcs.js";

/** For each router, some of the arcs that leave it. Router `r` has `counts[r]` of them, in `ids` from `firsts[r]` on. */
export class Choices {
  readonly firsts: Int32Array;
  readonly counts: Int32Array;
  readonly ids: Int32Array;

  constructor({ routers, leaving, all }: Arcs) {
    this.firsts = new Int32Array(routers);
    for (let router = 1; router < routers; router++)
      this.firsts[router] = this.firsts[router - 1] + leaving[router - 1].length;
    this.counts = new Int32Array(routers);
    this.ids = new Int32Array(all.length);
  }

  add(router: number, id: number): void {
    this.ids[this.firsts[router] + this.counts[router]++] = id;
  }
}
