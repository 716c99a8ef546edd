/** A log of deliveries as CSV: rows of source, destination, and the terminal at which the packet arrived. */
import type { Delivery, Pair } from "../analysis/index.js";
import { csvLine, quote } from "../support/index.js";
import type { Topology } from "../topology/index.js";
import { type Row, adviceOn, isHeading, numberOf, rowOf } from "./cells.js";
import { PlacedError } from "./data-file.js";
import type { Host } from "./host.js";
import { Lines } from "./lines.js";

const COLUMNS = ["source", "destination", "arrived"] as const;
const HEADINGS = [
  /^(?:source|src|from|sender|origin)(?:node|terminal|id)?$/,
  /^(?:(?:intended|expected)(?:destination|dest)?|destination|dest|dst|to|target|tag)(?:node|terminal|id)?$/,
  /^(?:arrived|arrival|actual|received|receiver|delivered|landed)(?:at|by|to|destination|dest)?(?:node|terminal|id)?$/,
];
const LOST = /^(?:lost|dropped|none|null|timeout|-|-1)$/i;
const MOST_TITLES = 100;
const FORM = "a row is source, destination, and the terminal where it arrived or the word lost";

/** Test packets have no third cell, which is for whoever sends them to fill in. */
export function logText(records: readonly (Pair | Delivery)[]): string {
  const rows = records.map((record) => [
    record.source,
    record.destination,
    "arrived" in record ? (record.arrived ?? "lost") : "",
  ]);
  return [COLUMNS, ...rows].map(csvLine).join("");
}

/** Where each column is, with −1 for one that the row does not name. */
function placesIn({ cells }: Row): number[] {
  const names = cells.map((cell) => cell.toLowerCase().replace(/[([].{0,80}?[)\]]|[^a-z]/g, ""));
  return HEADINGS.map((heading) => names.findIndex((name) => heading.test(name)));
}

/** It has more words than numbers, or is too short for a record and has some word, as in `Rack 4`. */
function isTitle(row: Row): boolean {
  const filled = row.cells.filter(Boolean);
  return isHeading(row) || (filled.length < 3 && /^\p{L}/u.test(filled[0]));
}

export function readLog(path: string, { name, terminals }: Topology, host: Host): Delivery[] {
  const lines = new Lines(path, host);
  const records: Delivery[] = [];
  let [line, titles, width, places] = [0, 0, 3, [0, 1, 2]];
  const refuse = (problem: string): never => {
    throw new PlacedError(`${path}:${line}: ${problem}`);
  };
  const terminalIn = ({ cells, separator }: Row, column: number): number => {
    const cell = cells[places[column]] ?? "";
    if (cell === "") refuse(`the cell for ${COLUMNS[column]} is empty; ${FORM}`);
    // Addresses are often written in binary, and 0110 must not be taken for 110.
    if (/^0[01]+$/.test(cell) && Number(cell) > 1 && 2 ** cell.length >= terminals)
      refuse(
        `found ${quote(cell)}, which may be binary or decimal; write 0b${cell} or ${Number(cell)}`,
      );
    const value = /^0b[01]+$/i.test(cell) ? Number(cell) : numberOf(cell, separator);
    if (Number.isInteger(value) && value >= 0 && value < terminals) return value;
    return refuse(
      `${COLUMNS[column]}: found ${quote(cell)}, but the terminals of ${name} are 0–${terminals - 1}${column === 2 ? ", and a packet that reached none is lost" : ""}${adviceOn(cell, separator)}`,
    );
  };
  for (let text; (text = lines.next()) !== undefined;) {
    line++;
    const row = rowOf(text);
    const isBlank = !row.cells.some(Boolean);
    // A header may be in a comment.
    const header = isBlank && records.length === 0 ? rowOf(text.replace(/^[\s#/%]+/, "")) : row;
    const named = placesIn(header);
    if (!named.includes(-1)) {
      if (!isBlank || header.cells.length === 3) [places, width] = [named, header.cells.length];
      continue;
    }
    if (isBlank) continue;
    if (records.length === 0 && isTitle(row) && ++titles <= MOST_TITLES) {
      if (row.separator !== " " && named.filter((place) => place >= 0).length === 2)
        refuse(`the header has no column named ${COLUMNS[named.indexOf(-1)]}; ${FORM}`);
      continue;
    }
    if (row.cells.slice(width).some(Boolean))
      refuse(`found ${row.cells.length} columns, but ${FORM}; more need a header that names them`);
    records.push({
      source: terminalIn(row, 0),
      destination: terminalIn(row, 1),
      arrived: LOST.test(row.cells[places[2]] ?? "") ? null : terminalIn(row, 2),
    });
  }
  if (records.length === 0) throw new PlacedError(`${path} has no records; ${FORM}`);
  return records;
}
