/** How a core shows its buffers to those who watch it. */

export interface Candidate {
  readonly output: number;
  readonly vcClass: number;
  /** The address of the instruction that offered the candidate. */
  readonly address: number;
}

/** One virtual channel of a link: the buffer at its far end, and what the sender knows of that. */
export interface BufferView {
  readonly key: number;
  /** The router input that has the buffer. A terminal's buffer has none. */
  readonly input: number | undefined;
  /** The buffer is a queue in its router's central buffer, and `input` is the one by which its front packet came. */
  readonly isCentral?: true;
  readonly vc: number;
  readonly vcClass: number;
  /** The state in the input controller's statechart. */
  readonly state: string;
  readonly flits: number;
  readonly depth: number;
  /** Flits of the front packet that have yet to leave, whether or not they have come. */
  readonly unsent: number;
  /** The packets' records, front first. A packet is here from the cycle in which it is granted the buffer. */
  readonly packets: readonly number[];
  /** The front packet's candidates, once it is routed. After a grant, only the one that it took. */
  readonly candidates: readonly Candidate[];
  /** The key of the buffer that the front packet has been granted. */
  readonly target: number | undefined;
  /** The sender's credits for this buffer. */
  readonly credits: number;
  /** The key of the buffer whose front packet is being sent here. */
  readonly holder: number | undefined;
}

export interface FlitOnLink {
  readonly key: number;
  /** The cycles until the flit arrives, and the cycles of the whole crossing. */
  readonly cyclesLeft: number;
  readonly cycles: number;
}

export interface Inspector {
  buffer(key: number): BufferView;
  atInput(input: number): BufferView[];
  /** The queues of a central buffer that have a packet. */
  inside?(router: number): BufferView[];
  beyond(output: number): BufferView[];
  holding(isWanted: (packet: number) => boolean): BufferView[];
  /** At the start of cycle `now`, soonest first. */
  crossings(now: number): FlitOnLink[];
  /** The keys of the buffers whose heads wait for an input's handler, first in line first. */
  handlerQueue(input: number): number[];
  /** The packets that a terminal has ready for this input, and no buffer for. */
  offered(input: number): number[];
}
