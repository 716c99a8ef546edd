/** The virtual channels of every port that each packet is confined to, by its kind and by whether it is a reply. */
import { type VcRange, splitVcs } from "../classes.js";
import { Packet, type RecordPool } from "../packets.js";
import type { PipelinedOptions } from "./options.js";

type Confinement = Pick<PipelinedOptions, "vcs" | "replyVcs" | "vcRanges">;

/** Where nothing confines a packet, there is one range, of all the virtual channels. */
export function listVcRanges({ vcs, replyVcs, vcRanges }: Confinement): readonly VcRange[] {
  return vcRanges ?? (replyVcs ? splitVcs(vcs, replyVcs) : [[0, vcs - 1]]);
}

export class VcRanges {
  readonly all: readonly VcRange[];
  /** By range: its first virtual channel, and the one after its last. */
  readonly firsts: Int32Array;
  readonly ends: Int32Array;
  private readonly isByKind: boolean;

  constructor(
    private readonly packets: RecordPool,
    options: Confinement,
  ) {
    this.all = listVcRanges(options);
    this.firsts = Int32Array.from(this.all, ([first]) => first);
    this.ends = Int32Array.from(this.all, ([, last]) => last + 1);
    this.isByKind = options.vcRanges !== undefined;
  }

  /** The number of a range. Ask only where there are several. */
  indexFor(kind: number, isReply: number): number {
    return this.isByKind ? 2 * kind + isReply : isReply;
  }

  indexOf(packet: number): number {
    const { data } = this.packets;
    return this.indexFor(data[packet + Packet.Kind], data[packet + Packet.ReplyFlits] >>> 31);
  }
}
