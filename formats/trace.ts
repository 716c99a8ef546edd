/** Reads a trace: rows of cycle, source, destination and perhaps flits. A header may also name a priority, a deadline and a flow. */
import { type ListedPacket, MOST_FLOWS, MOST_URGENCY, ONE_URGENCY } from "../network/index.js";
import { LIMITS, grouped, quote } from "../support/index.js";
import type { Topology } from "../topology/index.js";
import { type Row, adviceOn, isHeading, numberOf, rowOf } from "./cells.js";
import { PlacedError } from "./data-file.js";
import type { Host } from "./host.js";
import { Lines } from "./lines.js";

const COLUMNS = ["cycle", "source", "destination", "flits"] as const;
/** Those that a row may leave empty. Their places come after that of the flits. */
const LABELS = ["priority", "deadline", "flow"] as const;
const MOST_LABEL = { ...MOST_URGENCY, flow: MOST_FLOWS - 1 };
const HEADINGS = [
  /^(?:(?:inject(?:ion)?|start|creation)?(?:cycles?|time(?:stamp)?|clock|tick)|t)$/,
  /^(?:source|src|from|sender|origin)(?:node|terminal|id)?$/,
  /^(?:destination|dest|dst|to|target|receiver)(?:node|terminal|id)?$/,
  /^(?:packet|pkt|num|n)?(?:flits?|size|length|len)(?:flits)?$/,
  /^(?:priority|prio)$/,
  /^deadline$/,
  /^flow$/,
];
const MOST_HEADINGS = 100;

/** Where each column is, if the row names them. */
function placesIn({ cells }: Row): number[] | undefined {
  const names = cells.map((cell) =>
    cell.toLowerCase().replace(/[([](?!bytes|bits).{0,80}?[)\]]|[^a-z]/g, ""),
  );
  const places = HEADINGS.map((heading) => names.findIndex((name) => heading.test(name)));
  return places.slice(0, 3).includes(-1) ? undefined : places;
}

export class TraceReader {
  /** The header's columns that are not read. */
  unread: string[] = [];
  private line = 0;
  private hasBegun = false;
  private headings = 0;
  private places = [0, 1, 2, 3, -1, -1, -1];
  private names: readonly string[] = [];
  /** Labels that the header names, but that this file has in some other sense. */
  private readonly foreign = new Set<string>();
  private isUsualOrder = true;
  /** The cells that a row may have. */
  private width = 4;
  private readonly lines: Lines;
  private numbers = new Float64Array(COLUMNS.length);
  private readonly packet: { -readonly [Field in keyof ListedPacket]: ListedPacket[Field] } = {
    cycle: 0,
    source: 0,
    destination: 0,
    flits: 0,
  };

  constructor(
    private readonly path: string,
    host: Host,
    private readonly topology: Topology,
    private readonly packetFlits: number,
  ) {
    this.lines = new Lines(path, host);
  }

  /** `file:row` of the latest row. */
  get place(): string {
    return `${this.path}:${this.line}`;
  }

  /** The packet is overwritten by the next call. */
  next(): ListedPacket | undefined {
    for (const { lines } = this; ;) {
      const { numbers } = this;
      this.line++;
      const count = this.isUsualOrder ? lines.takeNumbers(numbers, 3) : 0;
      if (count > 4 || (count > 0 && this.packet.priority !== undefined))
        this.label("priority", count > 4 ? numbers[4] : undefined);
      if (count > 0)
        return this.checked(
          numbers[0],
          numbers[1],
          numbers[2],
          count > 3 ? numbers[3] : this.packetFlits,
        );
      const line = lines.next();
      if (line === undefined) return undefined;
      const row = rowOf(line);
      if (!row.cells.some(Boolean)) {
        if (!this.hasBegun) this.readCommentedHeader(line);
      } else if (!this.readHeading(row)) return this.readRow(row);
    }
  }

  private readCommentedHeader(line: string): void {
    const row = rowOf(line.replace(/^[\s#/%]+/, ""));
    const named = placesIn(row)?.filter((place) => place >= 0);
    if (named?.length === row.cells.length) this.readHeading(row);
  }

  /** A header may come again, as in files that were joined. Titles come only before the first packet. */
  private readHeading(row: Row): boolean {
    const places = placesIn(row);
    if (!places) return !this.hasBegun && isHeading(row) && ++this.headings <= MOST_HEADINGS;
    const isFlits = (at: number): boolean => places[3] < 0 && at === 3 && row.cells.length === 3;
    this.places = places.map((place, at) => (isFlits(at) ? at : place));
    this.isUsualOrder = this.places.every(
      (place, at) => (place === at && at < 5) || (place < 0 && at > 3),
    );
    this.numbers = new Float64Array(this.places[4] < 0 ? 4 : 5);
    this.names = row.cells;
    this.width = Math.max(4, row.cells.length);
    this.unread = row.cells.filter((cell, at) => cell !== "" && !places.includes(at));
    return true;
  }

  private readRow({ cells, separator }: Row): ListedPacket {
    if (cells.slice(this.width).some(Boolean))
      this.refuse(
        `found ${cells.length} columns, but a row is ${COLUMNS.join(", ")}; a file with more needs a header that names them`,
      );
    const [cycle, source, destination, flits] = COLUMNS.map((name, at) => {
      const cell = cells[this.places[at]] ?? "";
      if (cell === "" && name === "flits") return this.packetFlits;
      const value = numberOf(cell, separator);
      if (Number.isInteger(value)) return value;
      return this.refuse(
        cell === ""
          ? `the ${name} is missing; a row is cycle, source, destination and perhaps flits`
          : `found ${quote(cell)}, but the ${name} must be a whole number${adviceOn(cell, separator)}`,
      );
    });
    LABELS.forEach((name, at) => {
      const place = this.places[4 + at];
      const cell = this.foreign.has(name) ? "" : (cells[place] ?? "");
      this.label(name, cell === "" ? undefined : numberOf(cell, separator), cell);
    });
    if (this.packet.priority !== undefined && this.packet.deadline !== undefined)
      this.refuse(ONE_URGENCY);
    return this.checked(cycle, source, destination, flits);
  }

  /** A named column whose first row has no such number, as where priorities are words, is left unread. */
  private label(name: (typeof LABELS)[number], value: number | undefined, cell?: string): void {
    const { packet } = this;
    const most = MOST_LABEL[name];
    if (value === undefined) {
      if (packet[name] !== undefined) packet[name] = undefined;
    } else if (Number.isInteger(value) && value >= 0 && value <= most) packet[name] = value;
    else if (this.hasBegun)
      this.refuse(
        `found ${quote(cell ?? value)}, but the ${name} must be a whole number from 0 to ${grouped(most)}`,
      );
    else {
      this.foreign.add(name);
      this.unread.push(this.names[this.places[4 + LABELS.indexOf(name)]]);
      this.isUsualOrder = false;
    }
  }

  private checked(cycle: number, source: number, destination: number, flits: number): ListedPacket {
    const { packet } = this;
    if (cycle < 0 || cycle >= LIMITS.cycles)
      this.refuse(`found cycle ${cycle}, but it must be from 0 to ${grouped(LIMITS.cycles - 1)}`);
    if (flits < 1 || flits > LIMITS.flits)
      this.refuse(`found ${flits} flits, but a packet has 1 to ${grouped(LIMITS.flits)}`);
    this.hasBegun = true;
    packet.cycle = cycle;
    packet.source = this.terminal("source", source);
    packet.destination = this.terminal("destination", destination);
    packet.flits = flits;
    return packet;
  }

  private terminal(column: string, terminal: number): number {
    const { terminals } = this.topology;
    if (terminal >= 0 && terminal < terminals) return terminal;
    return this.refuse(
      `${column}: there is no terminal ${terminal} in ${this.topology.name}, whose terminals are 0–${terminals - 1}`,
    );
  }

  private refuse(problem: string): never {
    throw new PlacedError(`${this.place}: ${problem}`);
  }
}
