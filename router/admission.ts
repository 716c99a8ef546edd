/** Admission control for terminals that can refuse a packet. A refused head stays in the last router, and the network backs up behind it. */

export interface EjectionAdmission {
  /** A terminal's replies enter by lanes of their own, so that none waits behind its requests. */
  readonly keepsRepliesApart: boolean;
  /** The output leads to a memory that is not also a processor. */
  takesOnlyRequests(output: number): boolean;
  /** How many such packets may be granted this output now; `Infinity` where none is ever refused. */
  room(output: number, packet: number, now: number): number;
  /** The packet has been granted the output, and takes its place beyond. */
  enter(output: number, packet: number): void;
}

/** The way into the network that a terminal's replies take, by injection input. */
export interface ReplyInjection {
  /** Flits that the terminal has handed over, and that have yet to be sent. */
  readonly unsent: (input: number) => number;
  /**
   * The keys of the buffers, any one of which must move before the next flit can go; none if it can go.
   * `flits` is the length of the reply that is next, if nothing is unsent.
   */
  readonly blockers: (input: number, flits: number, now: number) => number[];
}
