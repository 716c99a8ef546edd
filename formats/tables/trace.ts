/** Reads a trace: rows of cycle, source, destination and perhaps flits. A heading may also name a priority, a deadline and a flow. */
import { type ListedPacket, MOST_FLOWS, MOST_URGENCY, ONE_URGENCY } from "../../network/index.js";
import { LIMITS, grouped, quote, unlessRefused } from "../../support/index.js";
import type { Topology } from "../../topology/index.js";
import { adviceOn } from "./numbers.js";
import { Records } from "./records.js";
import { Table } from "./table.js";

export const SOURCE = /^(?:source|src|from|sender|origin)(?:node|terminal)?(?:id)?$/;

const TRACE_LAYOUT = {
  headings: {
    cycle: /^(?:(?:inject(?:ion)?|start|creation)?(?:cycles?|time(?:stamp)?|clock|tick)|t)$/,
    source: SOURCE,
    destination: /^(?:destination|dest|dst|to|target|receiver)(?:node|terminal)?(?:id)?$/,
    flits: /^(?:packet|pkt|num|n)?(?:flits?|size|length|len)(?:flits)?$/,
    priority: /^(?:priority|prio)$/,
    deadline: /^deadline$/,
    flow: /^flow(?:id)?$/,
  },
  required: 3,
  form: "a row is cycle, source, destination and perhaps flits",
};

type Column = keyof typeof TRACE_LAYOUT.headings;
type Packet = { -readonly [Field in keyof ListedPacket]: ListedPacket[Field] };

/** Whether a table's heading is a trace's. A table of links also has sources and destinations, but no time. */
export function looksLikeTrace(text: string): boolean {
  const isTrace = (): boolean => {
    const { heading, places } = new Records(new Table("", { readFile: () => text }), TRACE_LAYOUT);
    // In a table of links, `cycles` heads the latencies.
    return heading.line > 0 && !/^cycles$/i.test(heading.cells[places.cycle ?? -1]);
  };
  return unlessRefused(isTrace) ?? false;
}

export class TraceReader {
  readonly records: Records<Column>;
  /** A hash of the values read so far, however they were spelt. */
  checksum = 1;
  private hasBegun = false;
  private hasLabels = false;
  private readonly packet: Packet = { cycle: 0, source: 0, destination: 0, flits: 0 };

  /** `packetFlits` is for a row that gives none. */
  constructor(
    table: Table,
    private readonly topology: Topology,
    private readonly packetFlits: number,
  ) {
    this.records = new Records(table, TRACE_LAYOUT);
  }

  /** The packet is overwritten by the next call. */
  next(): ListedPacket | undefined {
    const { records, packet } = this;
    if (!records.nextNumbers()) return undefined;
    const { cycle, source, destination, flits, priority, deadline, flow } = records.places;
    packet.cycle = this.whole("cycle", cycle, 0, LIMITS.cycles - 1);
    packet.source = this.whole("source", source, 0, this.topology.terminals - 1);
    packet.destination = this.whole("destination", destination, 0, this.topology.terminals - 1);
    packet.flits =
      records.number(flits) === undefined
        ? this.packetFlits
        : this.whole("flits", flits, 1, LIMITS.flits);
    this.hasLabels ||= (priority ?? deadline ?? flow) !== undefined;
    if (this.hasLabels) {
      packet.priority = this.label("priority", priority, MOST_URGENCY.priority);
      packet.deadline = this.label("deadline", deadline, MOST_URGENCY.deadline);
      packet.flow = this.label("flow", flow, MOST_FLOWS - 1);
    }
    if (packet.priority !== undefined && packet.deadline !== undefined) records.refuse(ONE_URGENCY);
    this.hasBegun = true;
    return packet;
  }

  /** A column whose first row has no such number, as where priorities are words, is left unread. */
  private label(column: Column, place: number | undefined, most: number): number | undefined {
    const value = this.records.number(place);
    if (value === undefined) return undefined;
    if (this.hasBegun || isWithin(value, 0, most)) return this.whole(column, place, 0, most);
    this.records.ignore(column);
    return undefined;
  }

  private whole(column: Column, place: number | undefined, least: number, most: number): number {
    const { records, checksum } = this;
    const value = records.number(place) ?? NaN;
    this.checksum = Math.imul(checksum ^ (checksum >>> 15) ^ value, 0x2c1b3c6d) ^ column.length;
    if (isWithin(value, least, most)) return value;
    const cell = records.text(place);
    if (cell === "") records.refuse(`the ${column} is missing; ${TRACE_LAYOUT.form}`);
    const kind = /source|destination/.test(column)
      ? `a terminal of ${this.topology.name},`
      : "a whole number";
    return records.refuse(
      `found ${quote(cell)}, but the ${column} must be ${kind} from ${least} to ${grouped(most)}${adviceOn(cell)}`,
    );
  }
}

const isWithin = (value: number, least: number, most: number): boolean =>
  Number.isInteger(value) && value >= least && value <= most;
