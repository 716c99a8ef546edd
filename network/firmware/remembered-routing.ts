/**
 * Most firmware decides by its constants and a packet's destination alone. Such firmware is run once for each router and destination,
 * or for each input and class if it has constants for those, and its decision is looked up from then on.
 */
import { CANDIDATE } from "../../emulator/index.js";
import { Packet, type RecordPool, type Routing } from "../../router/index.js";
import { mix, pinnedInts } from "../../support/index.js";
import type { RoutingTally, TimedRouting } from "./timed-routing.js";

/** A larger table would not stay in the cache, and looking a decision up would take as long as making it. */
const MOST_ENTRIES = 2 ** 18;
/** The words that the distinct decisions may take. Any others are made each time. */
const MOST_WORDS = 2 ** 16;
const HASHES = 2 ** 12;

/** A distinct decision. Each candidate is then a channel and an address. */
enum Known {
  Cycles,
  Instructions,
  Candidates,
  First,
}

/** Gives `routing` itself if its firmware could decide differently for two packets with one destination, or the table would be too large. */
export function rememberDecisions(
  routing: TimedRouting,
  packets: RecordPool,
  { counts }: RoutingTally,
): Routing {
  const { firmware, decision, headers } = routing;
  const { hopLimit, image, tables, topology } = firmware;
  const { inputRouter, terminals } = topology.graph;
  const { classes } = image;
  const isBySite = tables.widths.site > 0;
  const entries = (isBySite ? inputRouter.length * classes : topology.routers) * terminals;
  if (entries > MOST_ENTRIES || !firmware.decidesByDestination) return routing;

  /** The place of each decision in `known`, or 0. */
  const table = new Uint16Array(new ArrayBuffer(2 * entries));
  const known = pinnedInts(MOST_WORDS);
  /** By hash, the last decision to have been added. */
  const lastAdded = new Uint16Array(HASHES);
  const width = CANDIDATE.header + headers;
  let end = 1;

  /** Finds the latest decision in `known`, or adds it. Gives 0 if there is no room. */
  function placeOf(cycles: number, instructions: number): number {
    const words = Known.First + 2 * decision[0];
    if (end + words > MOST_WORDS) return 0;
    known[end + Known.Cycles] = cycles;
    known[end + Known.Instructions] = instructions;
    known[end + Known.Candidates] = decision[0];
    for (let at: number = Known.First, record = 1; at < words; record += width) {
      known[end + at++] = decision[record + CANDIDATE.channel];
      known[end + at++] = decision[record + CANDIDATE.address];
    }
    let hash = 0;
    for (let at = 0; at < words; at++) hash = mix(hash ^ known[end + at]);
    const earlier = lastAdded[hash & (HASHES - 1)];
    let same = 0;
    while (earlier !== 0 && same < words && known[earlier + same] === known[end + same]) same++;
    if (same === words) return earlier;
    lastAdded[hash & (HASHES - 1)] = end;
    end += words;
    return end - words;
  }

  function learn(input: number, vcClass: number, packet: number, entry: number): number {
    const before = counts[1];
    const cycles = routing.route(input, vcClass, packet);
    if (cycles >= 0) table[entry] = placeOf(cycles, counts[1] - before);
    return cycles;
  }

  function recallOthers(place: number): void {
    const last = place + Known.First + 2 * known[place + Known.Candidates];
    for (let at = place + Known.First + 2, record = 1 + width; at < last; record += width) {
      decision[record + CANDIDATE.channel] = known[at++];
      decision[record + CANDIDATE.address] = known[at++];
    }
  }

  return {
    decision,
    headers,
    changesHeader: false,
    route(input, vcClass, packet) {
      const { data } = packets;
      const row = isBySite ? Math.imul(input, classes) + vcClass : inputRouter[input];
      const entry = (Math.imul(row, terminals) + data[packet + Packet.Destination]) | 0;
      const place = table[entry];
      if (place === 0 || data[packet + Packet.Hops] > hopLimit)
        return learn(input, vcClass, packet, entry);
      counts[0]++;
      counts[1] += known[place + Known.Instructions];
      decision[1 + CANDIDATE.channel] = known[place + Known.First];
      decision[1 + CANDIDATE.address] = known[place + Known.First + 1];
      if ((decision[0] = known[place + Known.Candidates]) > 1) recallOthers(place);
      return known[place + Known.Cycles];
    },
  };
}
