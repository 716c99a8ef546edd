/** Reads a traffic matrix: a row of weights for each source, and a column for each destination. Labels decide which is which. */
import { consecutive, counted, quote, suggestion } from "../../support/index.js";
import type { Topology } from "../../topology/index.js";
import type { Host } from "../host.js";
import { readGrid } from "./grid.js";
import { plainName } from "./numbers.js";
import { SAMPLE_ROWS, Table } from "./table.js";

/** Over one column, this shows that the table is transposed, or is a list of pairs. */
const DESTINATIONS = /^(?:destination|dest|dst|target)(?:$| ?[\\/])|^to(?:$| ?\\)/i;

/** The terminal that each label names, or −1. It may give one of `names` in any case, or a number from 0 or 1, as in T3. */
function terminalsNamed(labels: readonly string[], names: readonly string[]): number[] {
  const key = (label: string): string => plainName(label).normalize().toLowerCase();
  const keys = names.map(key);
  const byName = labels.map((label) =>
    names.includes(label) ? names.indexOf(label) : keys.indexOf(key(label)),
  );
  if (!byName.includes(-1) || byName.some((at) => /\D/.test(names[at] ?? ""))) return byName;
  const numbers = labels.map((label) => Number(/^\D*(\d+)\D*$/.exec(key(label))?.[1]));
  const first = Number(!numbers.includes(0) && numbers.includes(labels.length));
  return numbers.map((number) => (number - first < labels.length ? number - first : -1));
}

const findOdd = (terminals: number[]): number =>
  terminals.findIndex((terminal, at) => terminal < 0 || terminals.indexOf(terminal) < at);

export function readMatrix(path: string, host: Host, topology: Topology): number[][] {
  const { terminals: size, name, routerNames, graph } = topology;
  const inOrder = consecutive(0, size);
  const routers = inOrder.flatMap(
    (at) => routerNames?.[graph.inputRouter[graph.injections[graph.firstInjection[at]]]] ?? [],
  );
  const isNumbering = (cells: readonly string[]): boolean =>
    cells.length === size && findOdd(terminalsNamed(cells, routers)) < 0;
  const table = new Table(path, host);
  const grid = readGrid(table, table.take(size + SAMPLE_ROWS), {
    size,
    isNumbering,
    range: [0, 1e15],
  });
  const { line, numbers, rowLabels, columnLabels, corner = "" } = grid;
  const refuse = (problem: string): never => table.refuse(line, problem);
  const form = `${name} has ${counted(size, "terminal")}, and needs a row for each as a source and a column for each as a destination`;
  if (
    [corner, ...(columnLabels ?? [])].some(
      (label) => DESTINATIONS.test(label) && !rowLabels?.includes(label),
    )
  )
    refuse(`the heading puts the destinations in one column, but ${form}`);
  if (numbers.length !== size || numbers[0].length !== size)
    refuse(
      `found ${table.take(1).length > 0 ? "over " : ""}${counted(numbers.length, "row")} of ${counted(numbers.at(0)?.length ?? 0, "number")}, but ${form}`,
    );

  /** Where each terminal is among the labels. */
  const locate = (labels: readonly string[], names: readonly string[]): number[] => {
    const terminals = terminalsNamed(labels, names);
    const odd = labels.at(findOdd(terminals)) ?? "";
    if (findOdd(terminals) < 0) return inOrder.map((terminal) => terminals.indexOf(terminal));
    // Where terminals have no names, a user's own words for them go in order.
    const known = new Set(terminals.filter((terminal) => terminal >= 0));
    if (names.length > 0 || 2 * known.size > size || new Set(labels).size < size)
      refuse(
        `the label ${quote(odd)} is repeated, or names no terminal${suggestion(odd, names) || "."} Label each once, with its router's name or its number from 0 to ${size - 1}`,
      );
    table.note(
      line,
      `the labels name no terminals, so they are taken in order: ${quote(labels[0])} is terminal 0`,
    );
    return inOrder;
  };
  const rows = rowLabels && locate(rowLabels, routers);
  const sources = rows?.map((at) => rowLabels?.[at] ?? "") ?? [];
  const hasSameLabels = sources.some((label) =>
    columnLabels?.some((other) => /\D/.test(label) && other.toLowerCase() === label.toLowerCase()),
  );
  const columns = columnLabels && locate(columnLabels, hasSameLabels ? sources : routers);
  if (!(rows && columns) && (rows ?? columns)?.some((place, at) => place !== at))
    refuse("the labels are not in the terminals' order, so both rows and columns need them");
  return (rows ?? inOrder).map((row) => (columns ?? inOrder).map((at) => numbers[row][at]));
}
