/**
 * Lists the headers that packets can start with, without trying every pair of terminals. An expression sees the source
 * only through some of its terms, and the destination through others. Terminals for which those are equal form a *kind*,
 * and one terminal stands for its kind.
 */
import { type Environment, RegisterValues } from "../../../emulator/index.js";
import { type Expression, type LoadedRegister, listTerms } from "../../../isa/index.js";
import { type Diagrams, Intractable, groupBy, upTo } from "../../../support/index.js";
import { type Graph, terminalPeer } from "../../../topology/index.js";
import { Choices } from "../states/choices.js";

/** What an expression can depend on, as bits. */
const [DESTINATION, SOURCE, DRAW] = [1, 2, 4];
const STEPS_PER_EVALUATION = 8;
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

/** The terminals that packets go between. */
export interface Ends {
  readonly graph: Graph;
  /** The inputs at which packets enter. */
  readonly injections: readonly number[];
  readonly receivers: readonly number[];
}

/** Its methods throw a `ValueError` if some packet's header has no value. */
export class HeaderParts {
  private readonly registers: readonly LoadedRegister[];
  private readonly reads: number[] = [];
  private readonly choices = new Choices();
  private readonly environment: Environment;
  private listed = 0;

  constructor(
    environment: Omit<Environment, "random">,
    private readonly ends: Ends,
    private readonly sets: Diagrams,
  ) {
    this.environment = { ...environment, random: (bound) => this.choices.choose(bound) };
    this.registers = environment.image.headers;
    for (const { value } of this.registers) this.reads.push(this.readsOf(value));
  }

  /** For each register that depends on nothing but the destination, its value for each terminal. */
  byDestination(): Map<number, Int32Array> {
    const columns = this.columnsWithin(DESTINATION);
    const values = this.evaluator(columns);
    const tables = columns.map(() => new Int32Array(this.ends.graph.terminals));
    for (const terminal of this.ends.receivers) {
      this.environment.site.dest = terminal;
      for (let at = 0; at < tables.length; at++) tables[at][terminal] = values.evaluate(at);
    }
    return new Map(columns.map((column, at) => [column, tables[at]]));
  }

  /** The other registers. Those that share a draw are in one part. */
  others(): HeaderPart[] {
    let parts: { columns: number[]; draws: string[] }[] = [];
    for (const column of upTo(this.registers.length)) {
      if ((this.reads[column] & ~DESTINATION) === 0) continue;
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

  private list(columns: readonly number[]): HeaderPart {
    const { choices, ends, environment } = this;
    const needed = this.neededBy(columns);
    const enter = (input: number): void => {
      const { inputRouter, firstInput, inputPeer } = ends.graph;
      environment.site.router = inputRouter[input];
      environment.site.inport = input - firstInput[inputRouter[input]];
      environment.site.src = terminalPeer(inputPeer[input]);
    };
    const aim = (terminal: number): void => void (environment.site.dest = terminal);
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
