/** How a core shows its buffers to those who watch it. */

export interface Candidate {
  readonly output: number;
  readonly vcClass: number;
  /** Of the instruction that offered it. */
  readonly address: number;
}

/** One virtual channel of a link: the buffer at its far end, and what the sender knows of that. */
export interface BufferView {
  readonly key: number;
  /** The router input that has it. A terminal's has none. */
  readonly input: number | undefined;
  /** It is a queue of its router's central buffer, and `input` is the one by which its front packet came. */
  readonly isCentral?: true;
  readonly vc: number;
  readonly vcClass: number;
  /** In the input controller's statechart. */
  readonly state: string;
  readonly flits: number;
  readonly depth: number;
  /** Flits of the front packet that have yet to leave, whether or not they have come. */
  readonly unsent: number;
  /** Their records, front first. A packet is here from the cycle in which it is granted the buffer. */
  readonly packets: readonly number[];
  /** The front packet's, once it is routed; and only the one that it took, once it has been granted that. */
  readonly candidates: readonly Candidate[];
  /** The key of the buffer that the front packet has been granted. */
  readonly target: number | undefined;
  /** The sender's. */
  readonly credits: number;
  /** The key of the buffer whose front packet is being sent here. */
  readonly holder: number | undefined;
}

/** A flit on its way to a buffer. */
export interface FlitOnLink {
  readonly key: number;
  /** Until it is there, and that the whole way takes. */
  readonly cyclesLeft: number;
  readonly cycles: number;
}

export interface Inspector {
  buffer(key: number): BufferView;
  atInput(input: number): BufferView[];
  /** The queues of a central buffer that have a packet. */
  inside?(router: number): BufferView[];
  beyond(output: number): BufferView[];
  /** Every buffer that has a packet which `isWanted`. */
  holding(isWanted: (packet: number) => boolean): BufferView[];
  /** At the start of cycle `now`, soonest first. */
  crossings(now: number): FlitOnLink[];
  /** The keys of the buffers whose heads wait for an input's handler, first in line first. */
  handlerQueue(input: number): number[];
  /** The packet that a terminal has ready for this input, and no buffer for; or `NO_PACKET`. */
  offered(input: number): number;
}
