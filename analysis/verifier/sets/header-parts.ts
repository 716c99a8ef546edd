/**
 * Lists the headers that packets can start with, without trying every pair of terminals. An expression sees the source
 * only through some of its terms, and the destination through others. Terminals for which those are equal form a *kind*,
 * and one terminal stands for its kind.
 */
import { type Environment, RegisterValues } from "../../../emulator/index.js";
import { type Expression, type LoadedRegister, listTerms } from "../../../isa/index.js";
import { type Diagrams, Intractable, groupBy, sumBy, upTo } from "../../../support/index.js";
import { type Graph, terminalPeer } from "../../../topology/index.js";
import { Choices } from "../states/choices.js";

/** What an expression can depend on, as bits. */
const [DESTINATION, SOURCE, DRAW] = [1, 2, 4];
const STEPS_PER_EVALUATION = 8;
const OFFSET_OPERATORS = ["+", "-", "^", "&"] as const;
/** With these, no offset is too large for a register. */
const [MOST_OFFSET_TERMS, MOST_IN_TERM] = [32, 2 ** 24];
const MOST_HEADERS = 2 ** 21;
/** Where a function of the router has other arguments, these tell its sources apart. */
const PLACE: readonly Expression[] = ["router", "inport"].map((name) => ({
  kind: "fact",
  name,
  args: [],
}));

/** Some registers whose values are independent of all others, once the source and the destination are given. */
export interface HeaderPart {
  /** Their places in the header. */
  readonly columns: readonly number[];
  /** By the place of an injection among those given, its kind. */
  readonly sourceKinds: Int32Array;
  /** The terminals of each kind of destination. */
  readonly destinationKinds: readonly (readonly number[])[];
  /** For each kind of source and then of destination, each header that it can have, as a chance and then the values. */
  readonly headers: readonly (readonly (readonly number[])[])[][];
}

/** An expression that joins terms of the source alone to terms of the destination alone. Those are given by column. */
export type Offset =
  | { readonly of: "source" | "destination"; readonly column: number }
  | {
      readonly of: "both";
      readonly operator: (typeof OFFSET_OPERATORS)[number];
      readonly args: readonly Offset[];
    };

/** The terminals that packets go between. */
export interface Ends {
  readonly graph: Graph;
  /** The inputs at which packets enter. */
  readonly injections: readonly number[];
  readonly receivers: readonly number[];
}

/** Its methods throw a `ValueError` if some packet's header has no value. */
export class HeaderParts {
  /**
   * By column, the registers that the program changes and that start as an offset, such as a tag of the bits still to cross.
   * Each is kept as a function of the destination, since a hop usually turns it into the next router's own.
   */
  readonly offsets = new Map<number, Offset>();
  /** The header's, and then the offsets' terms. */
  private readonly registers: LoadedRegister[];
  private readonly width: number;
  private readonly reads: number[] = [];
  private readonly choices = new Choices();
  private readonly environment: Environment;
  private listed = 0;

  constructor(
    environment: Omit<Environment, "random">,
    private readonly ends: Ends,
    private readonly sets: Diagrams,
    written: readonly number[],
  ) {
    this.environment = { ...environment, random: (bound) => this.choices.choose(bound) };
    this.registers = [...environment.image.headers];
    this.width = this.registers.length;
    for (const { value } of this.registers) this.reads.push(this.readsOf(value));
    for (const column of written) {
      const register = this.registers[column];
      if (
        this.reads[column] === (SOURCE | DESTINATION) &&
        this.offsetTerms(register.value) <= MOST_OFFSET_TERMS
      )
        this.offsets.set(column, this.offsetOf(register));
    }
  }

  /** For each column that depends on nothing but the destination, its value for each terminal. */
  byDestination(): Map<number, Int32Array> {
    return this.tabulate(DESTINATION, this.ends.receivers, this.ends.graph.terminals, this.aim);
  }

  /** The same for the source, by the input at which a packet enters. */
  bySource(): Map<number, Int32Array> {
    const { injections, graph } = this.ends;
    return this.tabulate(SOURCE, injections, graph.inputPeer.length, this.enter);
  }

  /** The other registers. Those that share a draw are in one part. */
  others(): HeaderPart[] {
    let parts: { columns: number[]; draws: string[] }[] = [];
    for (const column of upTo(this.width)) {
      if ((this.reads[column] & ~DESTINATION) === 0 || this.offsets.has(column)) continue;
      const draws = this.neededBy([column])
        .flatMap((each) => listTerms(this.registers[each].value))
        .flatMap(({ kind, name }) => (kind === "random" ? [name] : []));
      const sharing = parts.filter((part) => part.draws.some((name) => draws.includes(name)));
      const joined = {
        columns: [...sharing.flatMap((part) => part.columns), column].sort((a, b) => a - b),
        draws: [...sharing.flatMap((part) => part.draws), ...draws],
      };
      parts = [...parts.filter((part) => !sharing.includes(part)), joined];
    }
    return parts.map(({ columns }) => this.list(columns));
  }

  private readonly enter = (input: number): void => {
    const { inputRouter, firstInput, inputPeer } = this.ends.graph;
    const { site } = this.environment;
    site.router = inputRouter[input];
    site.inport = input - firstInput[site.router];
    site.src = terminalPeer(inputPeer[input]);
  };

  private readonly aim = (terminal: number): void => {
    this.environment.site.dest = terminal;
  };

  private tabulate(
    side: number,
    items: readonly number[],
    length: number,
    moveTo: (item: number) => void,
  ): Map<number, Int32Array> {
    const columns = this.columnsWithin(side);
    const values = this.evaluator(columns);
    const tables = columns.map(() => new Int32Array(length));
    for (const item of items) {
      moveTo(item);
      for (let at = 0; at < tables.length; at++) {
        tables[at][item] = values.evaluate(at);
        if (columns[at] >= this.width && Math.abs(values.values[at]) > MOST_IN_TERM)
          throw new Intractable("an offset may not fit in a register");
      }
    }
    return new Map(columns.map((column, at) => [column, tables[at]]));
  }

  /** How many terms it has as an offset, or infinity if it is none. */
  private offsetTerms(term: Expression): number {
    if (typeof term === "number" || this.readsOf(term) !== (SOURCE | DESTINATION)) return 1;
    const isJoined = term.kind === "binary" && OFFSET_OPERATORS.some((name) => name === term.name);
    return isJoined ? sumBy(term.args, (arg) => this.offsetTerms(arg)) : Infinity;
  }

  private offsetOf({ value, ...register }: LoadedRegister): Offset {
    const reads = this.readsOf(value);
    const operator = OFFSET_OPERATORS.find(
      (name) => typeof value !== "number" && name === value.name,
    );
    if (reads === (SOURCE | DESTINATION) && operator && typeof value !== "number")
      return {
        of: "both",
        operator,
        args: value.args.map((arg) => this.offsetOf({ ...register, value: arg })),
      };
    this.reads.push(reads);
    const column = this.registers.push({ ...register, name: "", value }) - 1;
    return { of: reads === DESTINATION ? "destination" : "source", column };
  }

  private list(columns: readonly number[]): HeaderPart {
    const { choices, ends, enter, aim } = this;
    const needed = this.neededBy(columns);
    const sources = this.kinds(needed, SOURCE, ends.injections, enter);
    const destinations = this.kinds(needed, DESTINATION, ends.receivers, aim);
    const pairs = sources.length * destinations.length;
    this.reserve(pairs);
    const values = this.evaluator(needed);
    const row = new Int32Array(needed.length);
    const places = columns.map((column) => needed.indexOf(column));
    const headers = sources.map(([source]) =>
      destinations.map(([destination]) => {
        enter(ends.injections[source]);
        aim(ends.receivers[destination]);
        const found: number[][] = [];
        choices.restart();
        do {
          if (found.length > 0) this.reserve(1);
          values.evaluateAll(row, 0);
          found.push([choices.weight(), ...places.map((place) => row[place])]);
        } while (choices.next());
        return found;
      }),
    );
    const sourceKinds = new Int32Array(ends.injections.length);
    sources.forEach((members, kind) => members.forEach((at) => (sourceKinds[at] = kind)));
    const destinationKinds = destinations.map((kind) => kind.map((at) => ends.receivers[at]));
    return { columns, sourceKinds, destinationKinds, headers };
  }

  private reserve(headers: number): void {
    if ((this.listed += headers) > MOST_HEADERS)
      throw new Intractable("the headers differ in too many ways");
    this.sets.spend(STEPS_PER_EVALUATION * headers);
  }

  /** Groups the places of `items` by the values of the largest terms that depend on `side` alone. */
  private kinds(
    columns: readonly number[],
    side: number,
    items: readonly number[],
    moveTo: (item: number) => void,
  ): number[][] {
    const termsOf = (term: Expression): readonly Expression[] => {
      if (typeof term === "number") return [];
      if (this.readsOf(term) === side) return [term];
      const isPlaced = term.kind === "fact" && (this.readsOfFact(term.name) & side) !== 0;
      return [...(isPlaced ? PLACE : []), ...term.args.flatMap(termsOf)];
    };
    const terms = columns
      .filter((column) => (this.reads[column] & ~side) !== 0 && this.reads[column] & side)
      .map((column) => this.registers[column])
      .flatMap(({ value, source }) =>
        termsOf(value).map((term) => ({ name: "", value: term, source })),
      );
    const earlier = this.columnsWithin(side);
    const own = earlier.map((column) => side === SOURCE && columns.includes(column));
    if (terms.length === 0 && !own.includes(true)) return [upTo(items.length)];
    const values = new RegisterValues(
      [...earlier.map((column) => this.registers[column]), ...terms],
      this.environment,
    );
    const keyOf = (place: number): string => {
      moveTo(items[place]);
      let key = "";
      for (let at = 0; at < earlier.length; at++) {
        values.evaluate(at);
        if (own[at]) key += `${values.values[at]} `;
      }
      for (let at = 0; at < terms.length; at++) key += `${values.test(earlier.length + at)} `;
      return key;
    };
    return [...groupBy(upTo(items.length), keyOf).values()];
  }

  private evaluator(columns: readonly number[]): RegisterValues {
    const registers = columns.map((column) => this.registers[column]);
    return new RegisterValues(registers, this.environment);
  }

  private columnsWithin(side: number): number[] {
    return upTo(this.registers.length).filter((column) => (this.reads[column] & ~side) === 0);
  }

  /** These columns and the earlier ones that they use, in order. */
  private neededBy(columns: readonly number[]): number[] {
    const needed = new Set(columns);
    for (const column of needed)
      for (const { kind, name } of listTerms(this.registers[column].value))
        if (kind === "earlier") needed.add(this.columnOf(name));
    return [...needed].sort((a, b) => a - b);
  }

  private columnOf(name: string): number {
    const column = this.registers.findIndex((register) => register.name === name);
    if (column < 0 || column >= this.reads.length)
      throw new Intractable("a header names no earlier one");
    return column;
  }

  private readsOf(expression: Expression): number {
    let reads = 0;
    for (const { kind, name } of listTerms(expression)) {
      if (kind === "random") reads |= DRAW;
      if (kind === "earlier") reads |= this.reads[this.columnOf(name)];
      if (kind === "fact") reads |= this.readsOfFact(name);
    }
    return reads;
  }

  /** A proof that tries several flows or priorities does not use sets, so those are constant here, as `reply` is. */
  private readsOfFact(name: string): number {
    const time = this.environment.facts.get(name)?.time;
    if (name === "dest") return DESTINATION;
    if (name === "src" || time === "load") return SOURCE;
    if (time === "assembly" || ["reply", "flow", "priority"].includes(name)) return 0;
    throw new Intractable(`a header reads ${name}`);
  }
}
