/**
 * The Markov model of Mun, "Performance evaluation of multistage interconnection networks under nonuniform traffic
 * pattern". A buffer is empty, or holds a new packet or a blocked one, and a blocked one goes on wanting the same
 * output. The equations are the paper's, with its misprints repaired.
 */
import { sum, sumBy } from "../../support/index.js";
import type { BanyanBuffer } from "./banyan-buffers.js";

export interface SteadyState {
  /** Packets per cycle that reach each terminal. */
  readonly throughputs: number[];
  /** Packets per cycle into each stage. */
  readonly stageFlows: number[];
  /** In cycles, by Little's law. */
  readonly delay: number;
}

/** The largest change in a state's probability at which to stop, for each unit of load. */
const TOLERANCE = 1e-9;
const MOST_ITERATIONS = 1_000_000;

export function steadyState(buffers: readonly BanyanBuffer[], load: number): SteadyState {
  const stages = buffers[buffers.length - 1].stage + 1;
  const column = (): Float64Array => new Float64Array(buffers.length);
  // The paper's Pn, Pb and rx; its rn and rb; T; and B for each direction.
  const [fresh, blocked] = [column(), column()];
  const blockedUp = Float64Array.from(buffers, ({ upper }) => upper);
  const [freshMoves, blockedMoves, inflow] = [column(), column(), column()];
  const stays = [column(), column()];
  const throughputs = Array<number>(2 ** stages).fill(0);

  /** The chance that a buffer is empty, or is being emptied. */
  const room = (at: number): number =>
    1 - fresh[at] * (1 - freshMoves[at]) - blocked[at] * (1 - blockedMoves[at]);

  function evaluate(at: number, direction: number): void {
    const { stage, partner, onward, upper } = buffers[at];
    const next = onward[direction];
    const isLast = stage === stages - 1;
    // The chances that a new packet, a blocked one and the partner's blocked one want this output.
    const a = direction === 0 ? upper : 1 - upper;
    const x = direction === 0 ? blockedUp[at] : 1 - blockedUp[at];
    const rivalX = direction === 0 ? blockedUp[partner] : 1 - blockedUp[partner];
    const [rivalFresh, rivalBlocked] = [fresh[partner], blocked[partner]];
    const winsUnlessBlocked = 1 - rivalBlocked - (a / 2) * rivalFresh;
    const nn = a * (winsUnlessBlocked + (1 - rivalX) * rivalBlocked);
    const nb = (a * rivalX * rivalBlocked) / 2;
    const bn = x * winsUnlessBlocked;
    const bb = x * (1 - rivalX / 2) * rivalBlocked;
    // The last stage supposes that partners are never both blocked.
    let gn = nn + nb;
    let gb = bn;
    if (!isLast) {
      const roomForOne = fresh[next] * freshMoves[next] + (1 - fresh[next]) * blockedMoves[next];
      gn = nn * room(next) + nb * roomForOne;
      gb = bn * roomForOne + bb * blockedMoves[next];
    }
    freshMoves[at] += gn;
    blockedMoves[at] += gb;
    stays[direction][at] =
      (a - gn) * fresh[at] + (isLast ? (x * a * rivalFresh) / 2 : x - gb) * blocked[at];
    const flow = (partner === at ? 2 : 1) * (fresh[at] * gn + blocked[at] * gb);
    if (isLast) throughputs[next] += flow;
    else inflow[next] += flow;
  }

  /** Moves a buffer on by a cycle, and says by how much its state changed. */
  function update(at: number): number {
    const held = (1 - freshMoves[at]) * fresh[at] + (1 - blockedMoves[at]) * blocked[at];
    const change = Math.max(Math.abs(inflow[at] - fresh[at]), Math.abs(held - blocked[at]));
    const staying = stays[0][at] + stays[1][at];
    fresh[at] = inflow[at];
    blocked[at] = held;
    blockedUp[at] = staying > 0 ? stays[0][at] / staying : buffers[at].upper;
    return change;
  }

  for (let iteration = 0, change = Infinity; change > TOLERANCE * load; iteration++) {
    if (iteration === MOST_ITERATIONS) throw new Error("the banyan's model did not settle");
    for (const each of [freshMoves, blockedMoves, inflow, throughputs]) each.fill(0);
    for (let at = buffers.length - 1; at >= 0; at--) {
      evaluate(at, 0);
      evaluate(at, 1);
      if (buffers[at].stage === 0) inflow[at] = load * room(at);
    }
    change = 0;
    for (let at = 0; at < buffers.length; at++) change = Math.max(change, update(at));
  }

  const stageFlows = Array<number>(stages).fill(0);
  buffers.forEach(({ stage, copies }, at) => (stageFlows[stage] += copies * fresh[at]));
  const held = sumBy(buffers, ({ copies }, at) => copies * (fresh[at] + blocked[at]));
  return { throughputs, stageFlows, delay: load > 0 ? held / sum(throughputs) : stages };
}
