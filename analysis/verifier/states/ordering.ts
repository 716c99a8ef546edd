/** What follows from one destination's states: their order, which can fail, and how far they have to go. */
import { reserveRows } from "./columns.js";
import type { Explorer } from "./explorer.js";
import { Mark, NO_STATE } from "./state-graph.js";

const [NEW, OPEN, CLOSED] = [0, 1, 2];

export class Ordering {
  /** By state, except for `order` and `stack`. Means and hops hold only where `fails` is 0. */
  readonly table = {
    /** Each state comes after those that it leads to, unless they lead back to it. */
    order: new Int32Array(0),
    /** 1 if some way on from it ends in a fault or a loop. */
    fails: new Int32Array(0),
    mostHops: new Int32Array(0),
    meanHops: new Float64Array(0),
    /** The mean from this state to delivery. */
    meanInstructions: new Float64Array(0),
    visit: new Int32Array(0),
    nextEdge: new Int32Array(0),
    stack: new Int32Array(0),
  };

  private search = 0;

  constructor(private readonly explorer: Explorer) {}

  /** A depth-first search of the destination that was explored last. */
  update(): void {
    const { stateCount, states, edges, searches } = this.explorer;
    if (this.search === searches) return;
    this.search = searches;
    reserveRows(this.table, stateCount);
    const { order, visit, nextEdge, stack } = this.table;
    const { firstEdge } = states;
    const { target } = edges;
    visit.fill(NEW, 0, stateCount);
    nextEdge.set(firstEdge.subarray(0, stateCount));
    let closed = 0;
    for (let root = 0; root < stateCount; root++) {
      if (visit[root]) continue;
      stack[0] = root;
      visit[root] = OPEN;
      for (let top = 0; top >= 0;) {
        const state = stack[top];
        if (nextEdge[state] === firstEdge[state + 1]) {
          this.close(state);
          order[closed++] = state;
          top--;
          continue;
        }
        const next = target[nextEdge[state]++];
        if (next === NO_STATE || visit[next]) continue;
        visit[next] = OPEN;
        stack[++top] = next;
      }
    }
  }

  private close(state: number): void {
    const { states, edges } = this.explorer;
    const { fails, mostHops, meanHops, meanInstructions, visit } = this.table;
    let failing = states.marks[state] & Mark.Faults;
    let most = 0;
    let hops = 0;
    let instructions = states.meanInstructions[state];
    for (let edge = states.firstEdge[state]; edge < states.firstEdge[state + 1]; edge++) {
      const next = edges.target[edge];
      if (next === NO_STATE) continue;
      const isLoop = visit[next] === OPEN;
      failing |= isLoop ? 1 : fails[next];
      if (isLoop) continue;
      most = Math.max(most, 1 + mostHops[next]);
      hops += edges.weight[edge] * (1 + meanHops[next]);
      instructions += edges.weight[edge] * meanInstructions[next];
    }
    fails[state] = failing;
    mostHops[state] = most;
    meanHops[state] = hops;
    meanInstructions[state] = instructions;
    visit[state] = CLOSED;
  }

  /** Whether a packet that starts in `state` can fail to arrive. */
  isUndelivered(state: number): boolean {
    return (
      state === NO_STATE ||
      this.table.fails[state] !== 0 ||
      this.table.mostHops[state] > this.explorer.firmware.hopLimit
    );
  }
}
