/**
 * An allocator matches inputs to outputs. One serves the whole network: no request crosses from one
 * router to another, so a single pass over the requests settles every router.
 */
export interface Allocator {
  /** After `allocate`, each grant's fields as `Grant` lays them out. */
  readonly grants: Int32Array;
  /** An input's requests for one output take turns by `tag`. */
  request(input: number, output: number, tag: number): void;
  /** Settles and forgets the requests. Returns the index after the last grant. */
  allocate(): number;
}

export enum Grant {
  Input,
  Output,
  Tag,
  Width,
}

/** Round robin: whether `a` comes before `b`, counting up from `pointer` and wrapping round. */
export function comesFirst(a: number, b: number, pointer: number): boolean {
  return ((a - pointer) & 0x7fffffff) < ((b - pointer) & 0x7fffffff);
}
