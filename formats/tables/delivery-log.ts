/** A log of deliveries as CSV: rows of source, destination, and the terminal at which the packet arrived. */
import type { Delivery, Pair } from "../../analysis/index.js";
import { csvLine, keysOf, quote } from "../../support/index.js";
import type { Topology } from "../../topology/index.js";
import { PlacedError } from "../data-file.js";
import type { Host } from "../host.js";
import { adviceOn } from "./numbers.js";
import { Records } from "./records.js";
import { Table } from "./table.js";
import { SOURCE } from "./trace.js";

const headings = {
  source: SOURCE,
  destination:
    /^(?:(?:intended|expected)(?:destination|dest)?|destination|dest|dst|to|target|tag)(?:node|terminal|id)?$/,
  arrived:
    /^(?:arrived|arrival|actual|received|receiver|delivered|landed)(?:at|by|to|destination|dest)?(?:node|terminal|id)?$/,
};
const LOST = /^(?:lost|dropped|none|null|timeout|-|-1)$/i;
const form = "a row is source, destination, and the terminal where it arrived or the word lost";

/** Test packets have no third cell, which is for whoever sends them to fill in. */
export function logText(records: readonly (Pair | Delivery)[]): string {
  const rows = records.map((record) => [
    record.source,
    record.destination,
    "arrived" in record ? (record.arrived ?? "lost") : "",
  ]);
  return [keysOf(headings), ...rows].map(csvLine).join("");
}

export function readLog(path: string, { name, terminals }: Topology, host: Host): Delivery[] {
  const records = new Records(new Table(path, host), { headings, required: 3, form });
  const terminal = (column: keyof typeof headings): number => {
    const cell = records.text(records.places[column]);
    if (cell === "") records.refuse(`the cell for ${column} is empty; ${form}`);
    // Addresses are often written in binary, and 0110 must not be taken for 110.
    if (/^0[01]+$/.test(cell) && Number(cell) > 1 && 2 ** cell.length >= terminals)
      records.refuse(
        `found ${quote(cell)}, which may be binary or decimal; write 0b${cell} or ${Number(cell)}`,
      );
    const value = records.number(records.places[column]) ?? NaN;
    if (Number.isInteger(value) && value >= 0 && value < terminals) return value;
    return records.refuse(
      `${column}: found ${quote(cell)}, but the terminals of ${name} are 0–${terminals - 1}${column === "arrived" ? ", and a packet that reached none is lost" : ""}${adviceOn(cell)}`,
    );
  };
  const deliveries: Delivery[] = [];
  while (records.next())
    deliveries.push({
      source: terminal("source"),
      destination: terminal("destination"),
      arrived: LOST.test(records.text(records.places.arrived)) ? null : terminal("arrived"),
    });
  if (deliveries.length === 0) throw new PlacedError(`${path} has no records; ${form}`);
  return deliveries;
}
