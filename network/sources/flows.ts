/**
 * Traffic made of flows. Each source of each flow is a *stream*, with arrivals and draws of its own, so adding a flow
 * after the others leaves their packets as they were. A terminal's packets come in the order created, ties by flow.
 */
import { type Arena, RandomStreams, sumBy } from "../../support/index.js";
import { type Pattern, forSending } from "../patterns/pattern.js";
import { NEVER, type NewPacket, NumberedSource, type Source } from "./source.js";

export interface Flow {
  readonly sources: readonly number[];
  readonly pattern: Pattern;
  readonly flits: number;
  /** The mean cycles between a source's packets. A period of 1 or less is never random. */
  readonly period: number;
  readonly isRandom: boolean;
  /** The first source's first cycle, and how much later each of the others begins than the one before. */
  readonly start: number;
  readonly stagger: number;
  /** The most packets from each source. */
  readonly count: number;
}

/** Keeps a period such as 4 / 0.4 from falling a cycle short. */
const ROUNDING = 1e-6;

export class FlowSource extends NumberedSource implements Source {
  readonly nextCreation: Int32Array;
  private readonly streams: { readonly flow: number; readonly start: number }[] = [];
  private readonly streamsOf: number[][];
  private readonly patterns: readonly Pattern[];
  /** By stream: how many packets have been taken, and the cycle of the next. */
  private readonly taken: Int32Array;
  private readonly due: Int32Array;
  private readonly arrivals: RandomStreams;
  private readonly destinations: RandomStreams;
  /** It is set only while the core asks for one packet, so no snapshot needs it. */
  private selected: number | undefined;

  constructor(
    arena: Arena,
    private readonly flows: readonly Flow[],
    terminals: number,
    seed: number,
  ) {
    super(arena);
    const { streams } = this;
    this.streamsOf = Array.from({ length: terminals }, () => []);
    for (const [flow, { sources, start, stagger }] of flows.entries())
      for (const [at, source] of sources.entries())
        this.streamsOf[source].push(streams.push({ flow, start: start + at * stagger }) - 1);
    this.patterns = flows.map(({ pattern }) => forSending(arena, pattern));
    this.taken = arena.ints(streams.length);
    this.due = arena.ints(streams.length);
    this.arrivals = new RandomStreams(arena, seed, "arrival", streams.length);
    this.destinations = new RandomStreams(arena, seed, "destination", streams.length);
    this.nextCreation = arena.ints(terminals);
    streams.forEach(
      ({ start }, stream) => (this.due[stream] = this.drawCycle(stream, 0, start - 1)),
    );
    for (let terminal = 0; terminal < terminals; terminal++) this.update(terminal);
  }

  take(terminal: number, packet: NewPacket): void {
    const { due } = this;
    const stream = this.earliest(terminal);
    const { flow } = this.streams[stream];
    packet.id = this.takeId();
    packet.flow = flow;
    packet.flits = this.flows[flow].flits;
    packet.destination = this.patterns[flow](terminal, this.destinations.fraction(stream));
    due[stream] = this.drawCycle(stream, ++this.taken[stream], due[stream]);
    this.update(terminal);
  }

  selectFlow(terminal: number, flow?: number): void {
    this.selected = flow;
    this.update(terminal);
  }

  backlog(cycle: number): number {
    return sumBy(this.streams, (_, stream) => this.waiting(stream, cycle));
  }

  createdByFlow(cycle: number): number[] {
    const counts = this.flows.map(() => 0);
    for (const [stream, { flow }] of this.streams.entries())
      counts[flow] += this.taken[stream] + this.waiting(stream, cycle);
    return counts;
  }

  /** Counts by drawing ahead, and then putting the stream back. */
  private waiting(stream: number, cycle: number): number {
    const { positions } = this.arrivals;
    const position = positions[stream];
    let count = 0;
    for (let created = this.due[stream]; created < cycle;)
      created = this.drawCycle(stream, this.taken[stream] + ++count, created);
    positions[stream] = position;
    return count;
  }

  /** The terminal's stream whose packet is due first, or −1 if it has none. */
  private earliest(terminal: number): number {
    const { due, selected } = this;
    let first = -1;
    for (const stream of this.streamsOf[terminal])
      if (selected === undefined || this.streams[stream].flow === selected)
        first = first < 0 || due[stream] < due[first] ? stream : first;
    return first;
  }

  private update(terminal: number): void {
    const stream = this.earliest(terminal);
    this.nextCreation[terminal] = stream < 0 ? NEVER : this.due[stream];
  }

  /** The cycle of a stream's packet number `index`, given the cycle of the previous one. */
  private drawCycle(stream: number, index: number, previous: number): number {
    const { flow, start } = this.streams[stream];
    const { period, isRandom, count } = this.flows[flow];
    if (index >= count || period === Infinity) return NEVER;
    const cycle =
      isRandom && period > 1
        ? previous + 1 + Math.log(this.arrivals.fraction(stream)) / Math.log1p(-1 / period)
        : start + index * period + ROUNDING;
    return Math.min(Math.floor(cycle), NEVER);
  }
}
