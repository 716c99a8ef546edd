/** Where every flit in a network is. */
import type { Network } from "../../network/index.js";
import { type FlitOnLink, Packet } from "../../router/index.js";
import { groupBy } from "../../support/index.js";
import { NO_PEER } from "../../topology/index.js";

export interface FlitRow {
  readonly packet: number;
  readonly isHead: boolean;
  /** The input whose buffer it is in, or on its way to; or else the output by which it is being delivered. */
  readonly input?: number;
  readonly output?: number;
  readonly vc: number;
  /** How many are ahead of it in that buffer or on the way there, and how many that holds. */
  readonly ahead: number;
  readonly depth: number;
  /** Its place on a link, until it reaches the buffer. */
  readonly crossing?: FlitOnLink;
}

export function flitsIn({ graph, core, packets: { data } }: Network): FlitRow[] {
  const { inspector } = core;
  const crossings = groupBy(inspector.crossings(core.clock.now), ({ key }) => key);
  const exits = new Map<number, number>();
  graph.outputPeer.forEach((peer, output) => {
    if (peer < NO_PEER) for (const { key } of inspector.beyond(output)) exits.set(key, output);
  });
  const rows: FlitRow[] = [];
  for (const { key, input, vc, flits, depth, unsent, packets } of inspector.holding(() => true)) {
    const coming = crossings.get(key) ?? [];
    const output = exits.get(key);
    let ahead = 0;
    for (const [place, record] of packets.entries()) {
      const length = data[record + Packet.Flits];
      const packet = data[record + Packet.Id];
      for (
        let flit = place > 0 ? 0 : length - unsent;
        flit < length && ahead < flits + coming.length;
        flit++, ahead++
      ) {
        const crossing = ahead < flits ? undefined : coming[ahead - flits];
        if (input !== undefined || (crossing && output !== undefined))
          rows.push({ packet, isHead: flit === 0, input, output, vc, ahead, depth, crossing });
      }
    }
  }
  return rows;
}
