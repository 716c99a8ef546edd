/** The exact facts that follow from which cells have any packets. */
import { type Header, Word } from "../../../emulator/index.js";
import { ALL, type Diagram, EMPTY } from "../../../support/index.js";
import { CostTally } from "../metrics/cost.js";
import type { Explorer } from "../states/explorer.js";
import { NOWHERE } from "./cells.js";
import type { CostedCells } from "./flows.js";
import type { SetFirmware } from "./rules.js";

export interface Census {
  readonly states: number;
  readonly adaptive: boolean;
  /** Some packet can leave a router by either of two ports. */
  readonly hasSeveralPorts: boolean;
  /** Some packet has a choice of any kind: of its link, its header, its rule or its candidate. */
  readonly hasChoice: boolean;
  readonly comparesOccupancy: boolean;
}

export function takeCensus(graph: CostedCells): Census {
  const { stations, cells, moves, rules, sets, space } = graph;
  const { firstInjection } = space.ends.graph;
  const census = {
    states: countStates(graph),
    adaptive: false,
    hasSeveralPorts: false,
    hasChoice:
      space.hasDraws || firstInjection.some((first, at) => firstInjection[at + 1] > first + 1),
    comparesOccupancy: false,
  };
  for (let station = 0; station < graph.stationCount; station++) {
    let compared = EMPTY;
    let byOutput: Map<number, Diagram> | undefined;
    for (let cell = stations.firstCell[station]; cell < stations.endCell[station]; cell++) {
      if (cells.offered[cell] === EMPTY) continue;
      const { chance, hasComparedOccupancy } = rules[cell];
      const first = cells.firstMove[cell];
      const end = cells.endMove[cell];
      census.hasChoice ||= chance < 1 || end > first + 1;
      census.comparesOccupancy ||= hasComparedOccupancy;
      for (let move = first + 1; move < end; move++)
        census.adaptive ||= moves.output[move] !== moves.output[first];
      if (census.adaptive) continue;
      if (hasComparedOccupancy) compared = sets.or(compared, cells.offered[cell]);
      if (chance === 1 || first === end) continue;
      const output = moves.output[first];
      (byOutput ??= new Map()).set(
        output,
        sets.or(byOutput.get(output) ?? EMPTY, cells.packets[cell]),
      );
    }
    if (!byOutput || (census.hasSeveralPorts && compared === EMPTY)) continue;
    let once = EMPTY;
    for (const packets of byOutput.values()) {
      const twice = sets.and(once, packets);
      census.hasSeveralPorts ||= twice !== EMPTY;
      census.adaptive ||= sets.meets(twice, compared);
      once = sets.or(once, packets);
    }
  }
  return census;
}

/** The states that the explorer would visit. Where firmware rewrites a header, packets that come to have the same one count apart. */
function countStates(graph: CostedCells): number {
  const { cells, moves, sets, wiring } = graph;
  const sites = wiring.graph.inputPeer.length * wiring.classes;
  /** By site, the packets of the first station that it has had. Those of others are by site and station. */
  const firsts = new Int32Array(sites).fill(NOWHERE);
  const packets = new Int32Array(sites);
  const others = new Map<number, Diagram>();
  graph.forEachMove((cell, move) => {
    const site = moves.site[move];
    const station = moves.station[move];
    if (site === NOWHERE) return;
    if (firsts[site] === NOWHERE) firsts[site] = station;
    if (firsts[site] === station) packets[site] = sets.or(packets[site], cells.packets[cell]);
    else {
      const key = station * sites + site;
      others.set(key, sets.or(others.get(key) ?? EMPTY, cells.packets[cell]));
    }
  });
  let states = 0;
  for (const list of [packets, others.values()]) for (const set of list) states += sets.total(set);
  return states;
}

/** Also records, in the firmware, the instructions that have run. */
export function tallyCost(
  graph: CostedCells,
  handlers: SetFirmware,
  explorer: Explorer,
): CostTally {
  const { stations, cells, rules, sets } = graph;
  const byHeader = new Map<Header, Diagram>();
  let worstInstructions = 0;
  for (let station = 0; station < graph.stationCount; station++) {
    const header = graph.headers[station];
    const router = stations.router[station];
    const known = byHeader.get(header) ?? EMPTY;
    if (known !== graph.space.everything)
      byHeader.set(header, sets.or(known, stations.arrived[station]));
    for (let cell = stations.firstCell[station]; cell < stations.endCell[station]; cell++) {
      if (cells.offered[cell] === EMPTY) continue;
      const rule = rules[cell];
      handlers.mark(router, rule);
      if (rule.others) for (const path of rule.others) handlers.mark(router, path);
      if (cells.packets[cell] !== EMPTY)
        worstInstructions = Math.max(worstInstructions, rule.worstInstructions);
    }
  }
  const [bits, signs] = [0, 1].map(() => new Int32Array(explorer.firmware.headers));
  for (const [{ values }, packets] of byHeader) {
    values.forEach((value, at) => {
      const setOf = (bit: number): Diagram =>
        value instanceof Word ? value.bits[bit] : (value >>> bit) & ALL;
      if (sets.meets(packets, setOf(31))) signs[at] = 1;
      for (let bit = 0; bit < 31; bit++)
        if (sets.meets(packets, sets.xor(setOf(bit), setOf(31)))) bits[at] |= 1 << bit;
    });
  }
  const tally = new CostTally(explorer);
  tally.merge({ worstInstructions, bits, signs, executed: [] });
  return tally;
}
