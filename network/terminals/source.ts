/** The next packet of a terminal's queue. A source fills in the one that it is handed. */
export interface NewPacket {
  id: number;
  destination: number;
  flits: number;
}

export const NEVER = 0x7fffffff;

/** When the terminals create packets, and for whom. No queue is stored: packets are made when asked for. */
export interface Source {
  /** The cycle in which each terminal creates the first packet that has not been taken, or `NEVER`. */
  readonly nextCreation: Int32Array;
  /** Describes that packet, and moves on to the next. */
  take(terminal: number, packet: NewPacket): void;
  hasTaken(id: number): boolean;
  /** Packets created before `cycle` that have not been taken. */
  backlog(cycle: number): number;
}
