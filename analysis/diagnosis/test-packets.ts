/** Chooses the test packets for a healthy network. */
import { groupBy, upTo } from "../../support/index.js";
import { type PacketOutcomes, type Pair, isCertain } from "./packet-outcomes.js";
import { isTraceable, twoRounds } from "./trace.js";

/** A larger network has only some of its pairs considered. */
const MOST_PAIRS = 2 ** 14;
/** How often to send a packet that has a choice of routes. */
const COPIES = 4;

/** Groups the parts that no set given to `split` has told apart. */
class Partition {
  private readonly groupOf: Int32Array;
  /** Group 0 has one member more, which is in no set: a healthy network. */
  private readonly sizes: number[];

  constructor(parts: number) {
    this.groupOf = new Int32Array(parts);
    this.sizes = [parts + 1];
  }

  /** Says whether any group was split. */
  split(set: ReadonlySet<number>): boolean {
    const { groupOf, sizes } = this;
    const before = sizes.length;
    for (const [group, parts] of groupBy(set, (part) => groupOf[part])) {
      if (parts.length === sizes[group]) continue;
      sizes[group] -= parts.length;
      for (const part of parts) groupOf[part] = sizes.length;
      sizes.push(parts.length);
    }
    return sizes.length > before;
  }
}

/** How far each destination is from its source. Neighbours are often a power of two or a root of the count apart. */
function chooseOffsets(terminals: number): number[] {
  const count = Math.min(Math.floor(MOST_PAIRS / terminals), terminals);
  const spread = upTo(count).map((at) => Math.floor((at * terminals) / count));
  const near = [
    ...upTo(Math.ceil(Math.log2(terminals))).map((bit) => 2 ** bit),
    ...[1 / 2, 1 / 3, 2 / 3].map((power) => Math.round(terminals ** power)),
  ].flatMap((offset) => [offset, terminals - offset]);
  return [...new Set([0, ...near, ...spread].map((offset) => offset % terminals))];
}

/** A pair is kept if it tells some two parts apart, or takes a new way through some router. */
export function chooseTestPackets(outcomes: PacketOutcomes): Pair[] {
  const { graph, parts } = outcomes;
  const { terminals } = graph;
  if (isTraceable(graph))
    return twoRounds(graph).filter((pair) => isCertain(outcomes.of(pair), pair));
  const [byMust, byMay] = [new Partition(parts.length), new Partition(parts.length)];
  const taken = new Set<number>();
  const packets: Pair[] = [];
  for (const offset of chooseOffsets(terminals))
    for (let source = 0; source < terminals; source++) {
      const pair = { source, destination: (source + offset) % terminals };
      const outcome = outcomes.of(pair);
      if (!isCertain(outcome, pair)) continue;
      const known = taken.size;
      for (const [input, output] of outcome.turns)
        taken.add(input * graph.outputPeer.length + output);
      if ([byMust.split(outcome.must), byMay.split(outcome.may), taken.size > known].includes(true))
        packets.push(...Array<Pair>(outcome.must.size < outcome.may.size ? COPIES : 1).fill(pair));
    }
  return packets;
}
