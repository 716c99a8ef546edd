/**
 * Gives each packet a code, so that a set of packets is a decision diagram. The code never changes on the way: it is the
 * header that the packet starts with, but for any offsets, and whatever more is needed to tell its destination.
 *
 * The variables are the bits of the header's registers, in order and from the highest bit down. So what the firmware
 * compares is what the diagrams test, and a size that is no power of two only leaves some codes unused.
 */
import { type Environment, type Value, ValueError, Words } from "../../../emulator/index.js";
import {
  ALL,
  type Diagram,
  type Diagrams,
  EMPTY,
  type Encoding,
  Intractable,
  MOST_VARIABLES,
  groupBy,
  upTo,
} from "../../../support/index.js";
import { type Ends, type HeaderPart, HeaderParts, type Offset } from "./header-parts.js";

/** The packets that enter at one input. */
export interface Start {
  readonly packets: Diagram;
  /** The chance of each packet, given its destination. */
  readonly chances: Diagram;
}

/** The bits that are 1 in every value, and those that differ. */
function bitsOf(values: Iterable<number>): { fixed: number; varying: number[] } {
  let fixed = -1;
  let some = 0;
  for (const value of values) {
    fixed &= value;
    some |= value;
  }
  return {
    fixed,
    varying: upTo(32)
      .filter((bit) => ((some & ~fixed) >>> bit) & 1)
      .reverse(),
  };
}

export class PacketSpace {
  readonly words: Words;
  /** For each of the injections. */
  readonly starts: readonly Start[];
  /** Every packet that enters anywhere. */
  readonly everything: Diagram;
  /** Whether a pair of terminals can have several headers. */
  readonly hasDraws: boolean;
  /** By column, the values that packets start with, but for the offsets. */
  private readonly columns: Value[] = [];
  private readonly offsets: readonly (readonly [
    column: number,
    valueAt: (input: number) => Value,
  ])[];
  private readonly header: readonly Value[];
  private readonly destinationCode: Encoding[] = [];
  private readonly isOfDestination: Uint8Array;
  /** For each register that is not the destination's alone, the variable of each bit that differs. */
  private readonly fields = new Map<number, Omit<Encoding, "values">[]>();
  /** By terminal, or −1 until it is needed. */
  private readonly singles: Int32Array;

  constructor(
    readonly sets: Diagrams,
    environment: Omit<Environment, "random">,
    readonly ends: Ends,
    written: readonly number[],
  ) {
    this.words = new Words(sets);
    this.singles = new Int32Array(ends.graph.terminals);
    for (const terminal of ends.receivers) this.singles[terminal] = -1;
    if (ends.injections.length === 0 || ends.receivers.length === 0)
      throw new Intractable("there are no packets");
    const headers = new HeaderParts(environment, ends, sets, written);
    const { tables, parts, sources } = listHeaders(headers);
    this.encode(tables, parts);
    this.header = environment.image.headers.map((_, column) => this.columns[column] ?? 0);
    this.offsets = [...headers.offsets].map(([column, offset]) => [
      column,
      this.evaluator(offset, sources),
    ]);
    this.isOfDestination = new Uint8Array(sets.variables);
    for (const { variable } of this.destinationCode) this.isOfDestination[variable] = 1;
    this.hasDraws = parts.some(({ headers }) => headers.flat().some(({ length }) => length > 1));
    this.starts = this.listStarts(parts);
    this.everything = this.starts.reduce((all, { packets }) => sets.or(all, packets), EMPTY);
  }

  /** The header's registers, for the packets that enter at an input. */
  headerAt(input: number): readonly Value[] {
    if (this.offsets.length === 0) return this.header;
    const header = [...this.header];
    for (const [column, valueAt] of this.offsets) header[column] = valueAt(input);
    return header;
  }

  /** The codes that have one of these destinations, each of which must be a receiver. */
  toAny(terminals: readonly number[]): Diagram {
    return this.sets.setOf(Int32Array.from(terminals), this.destinationCode);
  }

  /** The same for one terminal, which is nothing unless it is a receiver. */
  to(terminal: number): Diagram {
    if (this.singles[terminal] < 0) this.singles[terminal] = this.toAny([terminal]);
    return this.singles[terminal];
  }

  /** The terminals that some of these packets are for, in order. */
  *destinationsOf(packets: Diagram): Generator<number> {
    for (const terminal of this.ends.receivers)
      if (this.sets.meets(packets, this.to(terminal))) yield terminal;
  }

  countDestinations(packets: Diagram): number {
    const { sets } = this;
    const others = sets.variables - this.destinationCode.length;
    return sets.total(sets.project(packets, this.isOfDestination)) / 2 ** others;
  }

  private evaluator(
    offset: Offset,
    sources: ReadonlyMap<number, Int32Array>,
  ): (input: number) => Value {
    if (offset.of !== "both") {
      const values = offset.of === "source" ? sources.get(offset.column) : undefined;
      return (input) => (values ? values[input] : this.columns[offset.column]);
    }
    const { words } = this;
    const { operator, args } = offset;
    const [first, second] = args.map((arg) => this.evaluator(arg, sources));
    const known = new Map<Value, Map<Value, Value>>();
    const apply = (a: Value, b: Value): Value =>
      operator === "+" || operator === "-"
        ? words.sum(a, b, operator === "+" ? 1 : -1)
        : words.bitwise(operator === "^" ? "xor" : "and", a, b);
    return (input) => {
      const [a, b] = [first(input), second(input)];
      const byOther = known.get(a) ?? new Map<Value, Value>();
      const value = byOther.get(b) ?? apply(a, b);
      known.set(a, byOther.set(b, value));
      return value;
    };
  }

  private encode(tables: ReadonlyMap<number, Int32Array>, parts: readonly HeaderPart[]): void {
    const { receivers, graph } = this.ends;
    const derived: [column: number, values: Int32Array][] = [];
    const addToCode = (values: Int32Array): Value => {
      const { word, encodings } = this.addField(receivers.map((terminal) => values[terminal]));
      this.destinationCode.push(...encodings.map((encoding) => ({ ...encoding, values })));
      return word;
    };
    // The destinations that the registers so far do not tell apart.
    let alike = receivers.length > 1 ? [receivers] : [];
    const breakTies = (): void => {
      const ranks = new Int32Array(graph.terminals);
      for (const group of alike) group.forEach((terminal, rank) => (ranks[terminal] = rank));
      addToCode(ranks);
    };
    const last = Math.max(-1, ...tables.keys());
    if (last < 0) breakTies();
    const columns = [...tables.keys(), ...parts.flatMap((part) => part.columns)];
    for (const column of columns.sort((a, b) => a - b)) {
      const values = tables.get(column);
      if (values) {
        const finer = alike.flatMap((group) => [...groupBy(group, (at) => values[at]).values()]);
        if (finer.length > alike.length) this.columns[column] = addToCode(values);
        else derived.push([column, values]);
        alike = finer.filter(({ length }) => length > 1);
      } else {
        const { word, encodings } = this.addField(valuesIn(parts, column));
        this.columns[column] = word;
        this.fields.set(column, encodings);
      }
      if (column === last) breakTies();
    }
    for (const [column, values] of derived) {
      const { fixed, varying } = bitsOf(receivers.map((terminal) => values[terminal]));
      this.columns[column] = this.words.fromBits((bit) =>
        varying.includes(bit)
          ? this.toAny(receivers.filter((terminal) => (values[terminal] >>> bit) & 1))
          : (fixed >>> bit) & 1,
      );
    }
  }

  /** Makes a variable for each bit in which the values differ. */
  private addField(values: Iterable<number>): {
    word: Value;
    encodings: Omit<Encoding, "values">[];
  } {
    const { sets } = this;
    const { fixed, varying } = bitsOf(values);
    const encodings = varying.map((bit) => ({ bit, variable: sets.variables++ }));
    if (sets.variables > MOST_VARIABLES) throw new Intractable("the header has too many bits");
    const word = this.words.fromBits((bit) =>
      varying.includes(bit)
        ? sets.whereSet(encodings[varying.indexOf(bit)].variable)
        : (fixed >>> bit) & 1,
    );
    return { word, encodings };
  }

  private listStarts(parts: readonly HeaderPart[]): Start[] {
    const { sets, ends } = this;
    const byKind = parts.map((part) => this.startsOfPart(part));
    const any = this.toAny(ends.receivers);
    let latest: Start = { packets: any, chances: any };
    return ends.injections.map((_, at) => {
      const isNew = parts.some(({ sourceKinds }) => sourceKinds[at] !== sourceKinds[at - 1]);
      if (!isNew) return latest;
      const own = parts.map(({ sourceKinds }, part) => byKind[part][sourceKinds[at]]);
      return (latest = {
        packets: own.reduce((all, { packets }) => sets.and(all, packets), any),
        chances: own.reduce((all, { chances }) => sets.and(all, chances), any),
      });
    });
  }

  /** For each kind of source. */
  private startsOfPart({ columns, destinationKinds, headers }: HeaderPart): Start[] {
    const { sets } = this;
    const destinations = destinationKinds.map((terminals) => this.toAny(terminals));
    const values = columns.map(() => new Int32Array(1));
    const code = columns.flatMap((column, at) =>
      (this.fields.get(column) ?? []).map((encoding) => ({ ...encoding, values: values[at] })),
    );
    const only = new Int32Array(1);
    const known = new Map<string, Start>();
    const startOf = (listed: readonly (readonly number[])[]): Start => {
      let packets = EMPTY;
      let chances = EMPTY;
      for (const [chance, ...header] of listed) {
        header.forEach((value, at) => (values[at][0] = value));
        const packet = code.length > 0 ? sets.setOf(only, code) : ALL;
        packets = sets.or(packets, packet);
        chances = sets.plus(chances, sets.scaled(packet, chance));
      }
      return { packets, chances };
    };
    return headers.map((byDestination) => {
      let packets = EMPTY;
      let chances = EMPTY;
      for (const [key, kinds] of groupBy(upTo(destinations.length), (kind) =>
        byDestination[kind].join(),
      )) {
        const start = known.get(key) ?? startOf(byDestination[kinds[0]]);
        known.set(key, start);
        const to = kinds.reduce((all, kind) => sets.or(all, destinations[kind]), EMPTY);
        packets = sets.or(packets, sets.and(to, start.packets));
        chances = sets.plus(chances, sets.and(to, start.chances));
      }
      return { packets, chances };
    });
  }
}

function listHeaders(
  headers: HeaderParts,
): Record<"tables" | "sources", Map<number, Int32Array>> & { parts: HeaderPart[] } {
  try {
    const sources = headers.offsets.size > 0 ? headers.bySource() : new Map<number, Int32Array>();
    return { tables: headers.byDestination(), parts: headers.others(), sources };
  } catch (error) {
    throw error instanceof ValueError ? new Intractable("a header has no value") : error;
  }
}

function valuesIn(parts: readonly HeaderPart[], column: number): Set<number> {
  const values = new Set<number>();
  for (const { columns, headers } of parts) {
    const place = columns.indexOf(column);
    if (place >= 0)
      for (const listed of headers.flat())
        for (const header of listed) values.add(header[1 + place]);
  }
  return values;
}
