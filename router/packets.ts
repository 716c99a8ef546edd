import { enlarged, upTo } from "../support/index.js";
import type { Graph } from "../topology/index.js";

/** The fields of a packet's record. Its header registers come last, and may be several. */
export enum Packet {
  Id,
  Source,
  Created,
  /** The cycle in which it came to the front of its terminal's queue. A reply counts as there from its creation. */
  AtFront,
  /** The cycle in which its head left the terminal. */
  Injected,
  Retries,
  /** The length of the reply that the packet asks for, or 0. In a reply it is the complement of its request's `Created`. */
  ReplyFlits,
  /** Unsigned. A larger one is more urgent. */
  Priority,
  /** The packet's flow, by its place among the traffic's flows, or 0. */
  Flow,
  /** In a request or its reply, the request's place among the traffic's kinds of request. */
  Kind,
  // Each hop reads these, so they lie together.
  Destination,
  Flits,
  Hops,
  /** The packet after it in the buffer that holds its tail, or among those that are to be sent again. */
  Behind,
  Header,
}

export const NO_PACKET = 0;

export function priorityOf(data: Int32Array, packet: number): number {
  return data[packet + Packet.Priority] >>> 0;
}

/**
 * Records of one size in a flat array, reused as they are released. A record is known by its
 * offset, which is never 0. `create` may replace `data`.
 */
export class RecordPool {
  data: Int32Array;
  count = 0;
  private end: number;
  /** Released records are chained through their first field. */
  private released = 0;

  /**
   * Records go in `first` until it is full. V8 compiles in its address until some pool grows, so it should have room for an
   * ordinary run.
   */
  constructor(
    readonly width: number,
    first: Int32Array = new Int32Array(256 * width),
  ) {
    this.data = first;
    this.end = width;
  }

  /** A pool with room for `each` records at every input of a network. */
  static forInputs(width: number, { inputPeer }: Graph, each: number): RecordPool {
    const records = Math.min(256 + each * inputPeer.length, 2 ** 20);
    return new RecordPool(width, new Int32Array(width * records));
  }

  /** The record's fields keep whatever they last held. */
  create(): number {
    this.count++;
    let record = this.released;
    if (record !== 0) {
      this.released = this.data[record];
      return record;
    }
    record = this.end;
    this.end += this.width;
    if (this.end > this.data.length) this.data = enlarged(this.data, this.end);
    return record;
  }

  /** Lists the records in use, in time proportional to the most that have ever been in use. */
  inUse(): number[] {
    const { data, width } = this;
    const isFree = new Uint8Array(this.end / width).fill(1, 0, 1);
    for (let record = this.released; record !== 0; record = data[record])
      isFree[record / width] = 1;
    return upTo(isFree.length)
      .filter((at) => !isFree[at])
      .map((at) => at * width);
  }

  /** Releases `first`, and each record that the first field of the one before names, up to a 0. */
  releaseChain(first: number): void {
    const { data } = this;
    let last = first;
    for (this.count--; data[last] !== 0; last = data[last]) this.count--;
    data[last] = this.released;
    this.released = first;
  }

  release(record: number): void {
    this.count--;
    this.data[record] = this.released;
    this.released = record;
  }
}
