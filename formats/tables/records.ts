/** A table in which each row is a record, and the headings say what each column is. Titles, units and totals are left out. */
import { keysOf, quote } from "../../support/index.js";
import { isNumber, parseNumber } from "./numbers.js";
import { type Row, SAMPLE_ROWS, TOTAL, type Table, filled } from "./table.js";

export interface Layout<Column extends string> {
  /** Each column's headings, in lower case and without spaces, marks or units. */
  readonly headings: Readonly<Record<Column, RegExp>>;
  /** A table must have so many of those columns. With no heading, it may have the first `unheaded`, in that order. */
  readonly required: number;
  readonly unheaded: number;
  /** For messages: "a row is …". */
  readonly form: string;
  /** Tells a record from a title or a heading. By default, most of its values are numbers. */
  readonly isRecord?: (row: Row) => boolean;
}

/** A unit in brackets, unless it is of time or size. Flitwork counts cycles and flits, so `time (ns)` is no known heading. */
const UNIT = /[([](?!(?:[pnuµμm]?s|\w*sec\w*|[kmg]?i?b|\w*bytes?|bits?)[)\]]).{0,80}?[)\]]/;
const headingKey = (cell: string): string =>
  cell
    .toLowerCase()
    .replace(UNIT, "")
    .replace(/[^a-z\d]/g, "");

export class Records<Column extends string> {
  /** The place of each column that the table has. */
  places: Partial<Record<Column, number>> = {};
  heading: Row | undefined;
  /** Of the latest record. */
  line = 0;
  private cells: readonly string[] = [];
  /** Whether each column is read. A row may have no more. */
  private isRead: boolean[];
  /** The fast path gives `count` numbers in place of cells. */
  private numbers: Float64Array;
  private count = 0;
  /** Rows that were read in search of the heading, last first. */
  private readonly ahead: Row[];
  private readonly columns: Column[];

  constructor(
    readonly table: Table,
    private readonly layout: Layout<Column>,
    rows = table.take(SAMPLE_ROWS),
  ) {
    const { headings, required, unheaded, form } = layout;
    this.columns = keysOf(headings);
    this.columns.slice(0, unheaded).forEach((column, at) => (this.places[column] = at));
    this.isRead = Array<boolean>(unheaded).fill(true);
    this.numbers = new Float64Array(unheaded);
    const isFull = (row: Row): boolean => filled(row).length >= required;
    const top = rows.findIndex((row) => this.isHeading(row));
    const first = rows.findIndex(
      (row, at) => at === top || (this.isRecord(row) && (at > top || isFull(row))),
    );
    this.ahead = rows.slice(first).reverse();
    if (rows.length > 0 && first < 0)
      table.refuse(
        rows[0].line,
        `found no heading and no record that Flitwork reads; in a table such as CSV, ${form}`,
      );
    if (first === top) return;
    const record = rows[first];
    const width = Math.max(unheaded, record.cells.length);
    const fits = ({ cells }: Row): boolean => table.separator !== " " || cells.length <= width;
    // Other words where a heading would be may put the columns in any order, so `readHeading` refuses them.
    const heading =
      rows.slice(0, first).findLast((row) => isFull(row) && fits(row)) ??
      table.linesAbove(record).findLast((row) => this.isHeading(row) && row.cells.length <= width);
    if (heading) this.readHeading(heading);
  }

  /** The headings of the columns that are not read. */
  get unread(): string[] {
    return this.heading?.cells.filter((cell, at) => cell !== "" && !this.isRead[at]) ?? [];
  }

  /** Moves to the next record. A heading may come again, as in files that were joined. */
  next(): boolean {
    this.count = 0;
    for (let row; (row = this.ahead.pop() ?? this.table.take(1).at(0));) {
      const [label, ...sums] = filled(row);
      const isUnits =
        this.heading?.line === row.line - 1 &&
        row.cells.every((cell) => /^\W*(?:cycle|flit|id|node)?s?\W*$/i.test(cell));
      if (this.isHeading(row)) this.readHeading(row);
      else if (
        TOTAL.test(label) &&
        sums.every(isNumber) &&
        !(this.ahead.length > 0 && this.isRecord(row))
      )
        this.table.note(row.line, "this row is a total, and is left out");
      else if (!isUnits || this.isRecord(row)) {
        ({ line: this.line, cells: this.cells } = row);
        const last = row.cells.findLastIndex(Boolean);
        if (last < this.isRead.length) return true;
        this.refuse(
          `found ${last + 1} columns, but ${this.layout.form}; any other needs a heading`,
        );
      }
    }
    return false;
  }

  /** The same as `next`, but many times faster where the row is plain whole numbers, whose spelling is lost. */
  nextNumbers(): boolean {
    const { lines, separator } = this.table;
    this.count =
      this.ahead.length > 0
        ? 0
        : lines.takeNumbers(this.numbers, this.isRead, separator.charCodeAt(0));
    this.line = lines.line;
    return this.count > 0 || this.next();
  }

  text(place = -1): string {
    return String((this.count > 0 ? this.number(place) : this.cells[place]) ?? "");
  }

  /** Nothing for an empty cell, and `NaN` for text. */
  number(place: number | undefined): number | undefined {
    if (place === undefined) return undefined;
    if (this.count > 0) return place < this.count ? this.numbers[place] : undefined;
    return this.cells[place] ? parseNumber(this.cells[place], this.table.decimalMark) : undefined;
  }

  ignore(column: Column): void {
    this.isRead[this.places[column] ?? 0] = false;
    this.places[column] = undefined;
  }

  refuse(problem: string): never {
    return this.table.refuse(this.line, problem);
  }

  private isRecord(row: Row): boolean {
    return (
      this.layout.isRecord?.(row) ?? 2 * row.cells.filter(isNumber).length > filled(row).length
    );
  }

  /** The headings that may be the column's. Its own name outranks the others. */
  private named(column: Column, { cells }: Row): string[] {
    const exact = cells.filter((cell) => headingKey(cell) === headingKey(column));
    return exact.length > 0
      ? exact
      : cells.filter((cell) => this.layout.headings[column].test(headingKey(cell)));
  }

  private isHeading(row: Row): boolean {
    const required = this.columns.slice(0, this.layout.required);
    return !this.isRecord(row) && required.every((column) => this.named(column, row).length > 0);
  }

  private readHeading(row: Row): void {
    [this.heading, this.line, this.places] = [row, row.line, {}];
    this.isRead = Array<boolean>(row.cells.findLastIndex(Boolean) + 1).fill(false);
    this.numbers = new Float64Array(this.isRead.length);
    this.columns.forEach((column, at) => {
      const [found, rival] = this.named(column, row);
      if (rival)
        this.refuse(
          `both ${quote(found)} and ${quote(rival)} may be the column ${column}; rename one`,
        );
      if (found) this.isRead[(this.places[column] = row.cells.indexOf(found))] = true;
      else if (at < this.layout.required)
        this.refuse(
          `the heading ${quote(filled(row).join(", "))} has no column named ${column}; ${this.layout.form}. Name the columns so, or put # before this row if it is a title`,
        );
    });
  }
}
