/** A maximum flow in whole numbers, by Dinic's method. Arc `a ^ 1` is the way back along arc `a`. */
export class Flow {
  private readonly leaving: number[][];
  private readonly head: number[] = [];
  private readonly room: number[] = [];

  constructor(nodes: number) {
    this.leaving = Array.from({ length: nodes }, () => []);
  }

  /** Returns its number. */
  arc(from: number, to: number, capacity = 1): number {
    const arc = this.head.length;
    this.head.push(to, from);
    this.room.push(capacity, 0);
    this.leaving[from].push(arc);
    this.leaving[to].push(arc ^ 1);
    return arc;
  }

  carried(arc: number): number {
    return this.room[arc ^ 1];
  }

  maximise(source: number, sink: number): void {
    for (let level; (level = this.levels(source))[sink] > 0;) this.block(level, source, sink);
  }

  /** From 1; 0 where the source cannot reach. */
  private levels(source: number): Int32Array {
    const level = new Int32Array(this.leaving.length);
    level[source] = 1;
    const queue = [source];
    for (const node of queue)
      for (const arc of this.leaving[node]) {
        const to = this.head[arc];
        if (this.room[arc] === 0 || level[to] > 0) continue;
        level[to] = level[node] + 1;
        queue.push(to);
      }
    return level;
  }

  /** Sends one unit at a time along the shortest ways, until none is left. */
  private block(level: Int32Array, source: number, sink: number): void {
    const { leaving, head, room } = this;
    const tried = new Int32Array(leaving.length);
    const way: number[] = [];
    for (;;) {
      const node = way.length > 0 ? head[way[way.length - 1]] : source;
      const arc = leaving[node].at(tried[node]);
      if (node === sink)
        for (const each of way.splice(0)) {
          room[each]--;
          room[each ^ 1]++;
        }
      else if (arc === undefined) {
        level[node] = 0;
        if (way.pop() === undefined) return;
      } else if (room[arc] > 0 && level[head[arc]] === level[node] + 1) way.push(arc);
      else tried[node]++;
    }
  }
}
