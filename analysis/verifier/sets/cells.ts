/**
 * The packets that can reach each part of a network.
 *
 * - A *station* is the sites of one router that have the same rules, for packets that bear one form of header. What comes
 *   to any of them is treated alike, so it is pooled.
 * - A *cell* is the packets at a station that follow one rule. The first cells are the injections, which have no station.
 * - A *move* takes a cell's packets by one candidate to the next station, or to their terminal.
 * - A move's *hits* are the cells of that station that some of its packets are in.
 *
 * Every set is exact: a packet is in it only if some run can bring it there.
 */
import type { Header } from "../../../emulator/index.js";
import { classOf, portOf } from "../../../isa/index.js";
import type { Outages } from "../../../network/index.js";
import {
  ALL,
  type Diagram,
  type Diagrams,
  EMPTY,
  IntList,
  Intractable,
} from "../../../support/index.js";
import { type Graph, NO_PEER, peerOfPort, terminalPeer } from "../../../topology/index.js";
import type { Progress } from "../parallel.js";
import { reserveRows } from "../states/columns.js";
import { TupleSet } from "../states/tuple-set.js";
import type { PacketSpace } from "./packets.js";
import type { Rule, RuleBook } from "./rules.js";

/** The station and the site of a move to a terminal; the station of an injection, and the output of its move. */
export const NOWHERE = -1;
const MOST_CELLS = 2 ** 22;
const MOST_MOVES = 2 ** 23;
const MOST_HITS = 2 ** 25;
const RULE_BYTES = 160;
const ROUTERS_PER_REPORT = 1024;

export interface Wiring {
  /** With its failed parts. */
  readonly graph: Graph;
  readonly classes: number;
  readonly outages?: Outages;
}

const columns = <Name extends string>(...names: Name[]): Record<Name, Int32Array> =>
  Object.fromEntries(names.map((name) => [name, new Int32Array(0)])) as Record<Name, Int32Array>;

export class CellGraph<Each extends Rule = Rule> {
  /** `faulty` has the packets that can go wrong there, or meet what the sets do not model. */
  readonly stations = columns(
    "router",
    "firstCell",
    "endCell",
    "arrived",
    "faulty",
    "followed",
    "next",
  );
  /** `offered` has the packets that follow the rule, and `packets` those of them that it may send on. */
  readonly cells = columns("station", "offered", "allowed", "packets", "firstMove", "endMove");
  readonly moves = columns("output", "site", "station", "firstHit", "endHit");
  readonly hits = new IntList();
  /** By cell, but for the injections. */
  readonly rules: Each[] = [];
  /** By station. */
  readonly headers: Header[] = [];
  cellCount = 0;
  moveCount = 0;
  readonly sets: Diagrams;
  /** A station's key is its router, its setting and its header. */
  private readonly stationKeys = new TupleSet(2);
  private readonly key = new Int32Array(2);
  private readonly ruleKeys = new TupleSet(1);
  private readonly ruleLists: (readonly Each[])[] = [];
  /** By site, one more than the station at which packets last arrived. */
  private readonly latest: Int32Array;
  /** By router: one more than its newest station, which starts a chain; and 1 if packets have arrived since its last visit. */
  private readonly newest: Int32Array;
  private readonly isDue: Uint8Array;

  constructor(
    readonly space: PacketSpace,
    private readonly book: RuleBook<Each>,
    readonly wiring: Wiring,
  ) {
    const { graph, classes } = wiring;
    this.sets = space.sets;
    this.latest = new Int32Array(graph.inputPeer.length * classes);
    this.newest = new Int32Array(graph.routers);
    this.isDue = new Uint8Array(graph.routers);
  }

  get startCount(): number {
    return this.space.starts.length;
  }

  get stationCount(): number {
    return this.stationKeys.size;
  }

  /**
   * Sends the packets on until no set grows. The routers are visited upwards and downwards in turn. In a regular network a
   * route mostly keeps one direction in each dimension, so a few sweeps are enough.
   */
  *spread(): Generator<Progress, void> {
    const { isDue, space } = this;
    const total = isDue.length;
    this.addCells(this.startCount, NOWHERE);
    space.ends.injections.forEach((input, cell) => this.inject(input, cell));
    for (let sweep = 0; isDue.includes(1); sweep++) {
      this.sets.spend(total >> 4);
      for (let done = 0; done < total; done += ROUTERS_PER_REPORT) {
        const end = Math.min(total, done + ROUTERS_PER_REPORT);
        for (let at = done; at < end; at++) this.visit(sweep % 2 === 0 ? at : total - 1 - at);
        if (sweep === 0) yield { stage: "following sets of packets", done: end, total };
      }
    }
  }

  /** Fills in the moves' hits, once the packets have spread. */
  findHits(): void {
    const { cells, moves, stations, hits, sets } = this;
    // Moves with the same packets and the same station share their hits.
    const lastPackets = new Int32Array(this.stationCount);
    const lastMove = new Int32Array(this.stationCount);
    for (let cell = 0; cell < this.cellCount; cell++) {
      const packets = cells.packets[cell];
      for (let move = cells.firstMove[cell]; move < cells.endMove[cell]; move++) {
        const station = moves.station[move];
        if (station === NOWHERE) continue;
        if (lastPackets[station] === packets) {
          moves.firstHit[move] = moves.firstHit[lastMove[station]];
          moves.endHit[move] = moves.endHit[lastMove[station]];
          continue;
        }
        lastPackets[station] = packets;
        lastMove[station] = move;
        moves.firstHit[move] = hits.length;
        const first = stations.firstCell[station];
        const end = stations.endCell[station];
        sets.spend(end - first);
        for (let next = first; next < end; next++)
          if (sets.meets(packets, cells.packets[next])) hits.push(next);
        moves.endHit[move] = hits.length;
        if (hits.length > MOST_HITS) throw new Intractable("the sets meet in too many ways");
      }
    }
  }

  /** Calls `visit` for each move that any packet makes. */
  forEachMove(visit: (cell: number, move: number) => void): void {
    const { firstMove, endMove } = this.cells;
    for (let cell = 0; cell < this.cellCount; cell++)
      for (let move = firstMove[cell]; move < endMove[cell]; move++) visit(cell, move);
  }

  private inject(input: number, cell: number): void {
    const { packets } = this.space.starts[cell];
    this.cells.packets[cell] = packets;
    this.cells.firstMove[cell] = this.moveCount;
    this.addMove(NOWHERE, input, 0, this.book.headerAt(input));
    this.cells.endMove[cell] = this.moveCount;
    this.send(cell);
  }

  private visit(router: number): void {
    if (!this.isDue[router]) return;
    this.isDue[router] = 0;
    const { stations } = this;
    for (let station = this.newest[router] - 1; station >= 0; station = stations.next[station]) {
      const arrived = stations.arrived[station];
      if (arrived === stations.followed[station]) continue;
      stations.followed[station] = arrived;
      for (let cell = stations.firstCell[station]; cell < stations.endCell[station]; cell++)
        this.follow(cell, station, arrived);
    }
  }

  private follow(cell: number, station: number, arrived: Diagram): void {
    const { cells, stations, sets } = this;
    const rule = this.rules[cell];
    const router = stations.router[station];
    const offered =
      arrived === this.space.everything ? rule.packets : sets.and(arrived, rule.packets);
    sets.spend(1);
    if (offered === cells.offered[cell]) return;
    if (cells.offered[cell] === EMPTY) cells.allowed[cell] = this.allowedBy(rule, router);
    cells.offered[cell] = offered;
    const allowed = cells.allowed[cell];
    const packets = sets.isWithin(offered, allowed) ? offered : sets.and(offered, allowed);
    if (packets !== offered)
      stations.faulty[station] = sets.or(stations.faulty[station], sets.without(offered, allowed));
    if (packets === cells.packets[cell]) return;
    if (cells.packets[cell] === EMPTY) this.addMoves(cell, rule, router);
    cells.packets[cell] = packets;
    this.send(cell);
  }

  /** The packets for which each of the rule's candidates is sound, and some candidate's link works. */
  private allowedBy({ ending, offers, ports }: Rule, router: number): Diagram {
    const { graph, classes, outages } = this.wiring;
    if (ending !== "out") return EMPTY;
    for (const port of ports)
      if (peerOfPort(graph, router, port) === NO_PEER)
        throw new Intractable("OCC reads a port that does not exist");
    let allowed = ALL;
    let hasWayOn = false;
    for (const { channel } of offers) {
      const peer = peerOfPort(graph, router, portOf(channel));
      if (peer === NO_PEER || (peer >= 0 && classOf(channel) >= classes)) return EMPTY;
      if (peer < 0) allowed = this.sets.and(allowed, this.space.to(terminalPeer(peer)));
      hasWayOn ||= !outages?.outputs[graph.firstOutput[router] + portOf(channel)];
    }
    return hasWayOn ? allowed : EMPTY;
  }

  private addMoves(cell: number, { offers }: Rule, router: number): void {
    const { graph, outages } = this.wiring;
    this.cells.firstMove[cell] = this.moveCount;
    for (const { channel, header } of offers) {
      const output = graph.firstOutput[router] + portOf(channel);
      if (!outages?.outputs[output])
        this.addMove(output, graph.outputPeer[output], classOf(channel), header);
    }
    this.cells.endMove[cell] = this.moveCount;
  }

  private addMove(output: number, input: number, vcClass: number, header: Header): void {
    const { moves } = this;
    const move = this.moveCount++;
    if (move === MOST_MOVES) throw new Intractable("the sets make too many moves");
    if (move === moves.output.length) reserveRows(moves, move + 1);
    moves.output[move] = output;
    moves.site[move] = input < 0 ? NOWHERE : input * this.wiring.classes + vcClass;
    moves.station[move] = input < 0 ? NOWHERE : this.stationAt(input, vcClass, header);
  }

  private send(cell: number): void {
    const { cells, moves, stations, sets } = this;
    for (let move = cells.firstMove[cell]; move < cells.endMove[cell]; move++) {
      const station = moves.station[move];
      if (station === NOWHERE || stations.arrived[station] === this.space.everything) continue;
      stations.arrived[station] = sets.or(stations.arrived[station], cells.packets[cell]);
      if (stations.arrived[station] !== stations.followed[station])
        this.isDue[stations.router[station]] = 1;
    }
  }

  private stationAt(input: number, vcClass: number, header: Header): number {
    const { latest, key, stationKeys } = this;
    const site = input * this.wiring.classes + vcClass;
    if (latest[site] > 0 && this.headers[latest[site] - 1] === header) return latest[site] - 1;
    const router = this.wiring.graph.inputRouter[input];
    key[0] = this.book.settingOf(input, vcClass);
    key[1] = header.id;
    const station = stationKeys.add(router, key, 0);
    latest[site] = station + 1;
    if (station === this.headers.length) {
      const list = this.ruleKeys.add(header.id, key, 0);
      if (list === this.ruleLists.length) {
        this.ruleLists.push(this.book.rulesAt(input, vcClass, header));
        this.sets.keep(RULE_BYTES * this.ruleLists[list].length);
      }
      this.addStation(router, header, this.ruleLists[list]);
    }
    return station;
  }

  private addStation(router: number, header: Header, rules: readonly Each[]): void {
    const { stations } = this;
    const station = this.headers.push(header) - 1;
    if (station === stations.router.length) reserveRows(stations, station + 1);
    stations.router[station] = router;
    stations.next[station] = this.newest[router] - 1;
    this.newest[router] = station + 1;
    stations.firstCell[station] = this.cellCount;
    this.rules.length = this.cellCount;
    for (const rule of rules) this.rules.push(rule);
    this.addCells(rules.length, station);
    stations.endCell[station] = this.cellCount;
  }

  private addCells(count: number, station: number): void {
    const { cells } = this;
    const first = this.cellCount;
    if ((this.cellCount += count) > MOST_CELLS) throw new Intractable("there are too many sets");
    this.sets.spend(4 * count);
    if (this.cellCount > cells.station.length) reserveRows(cells, this.cellCount);
    cells.station.fill(station, first, this.cellCount);
  }
}
